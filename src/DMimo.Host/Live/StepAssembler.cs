namespace DMimo.Host;

/// <summary>Gathers the APs' snapshots into steps. A silent AP holds up the others once, and after that only for a moment. For one thread.</summary>
internal sealed class StepAssembler(StageContext context, Action<LiveStep> emit)
{
    private const long MostBytes = 128 << 20;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DeadlineOfSilent = TimeSpan.FromSeconds(0.1);

    private readonly SortedList<long, LiveStep> _pending = [];
    private readonly long[] _latest = [.. context.Site.Aps.Select(_ => -1L)];
    private readonly bool[] _isSilent = new bool[context.Site.Aps.Count];
    private long _emitted = -1;
    private double _emittedTimeS;
    private long _bytes;

    /// <summary>The snapshots that came after their step had gone on.</summary>
    public long Late { get; private set; }

    public void Add(Arrival arrival)
    {
        (AccessPoint ap, long sequence, double timeS) = arrival.Input.Envelope;
        _latest[ap.Index] = sequence;
        _isSilent[ap.Index] &= _emittedTimeS - timeS > Deadline.TotalSeconds / 2;
        if (sequence <= _emitted)
        {
            Late++;
            arrival.Input.Dispose();
            return;
        }

        if (!_pending.TryGetValue(sequence, out LiveStep? step))
            _pending[sequence] = step = new(sequence, arrival.Sampled, arrival.Arrived) { ArrivedAwake = arrival.ArrivedAwake };
        step.Inputs.Add(arrival.Input);
        _bytes += arrival.Input.Length;
        Advance(arrival.ArrivedAwake);
    }

    /// <summary>Emits the steps that are whole, or whose time is up at a time stamp of the <see cref="AwakeClock"/>.</summary>
    public void Advance(long now)
    {
        while (_pending.Count > 0)
        {
            LiveStep step = _pending.GetValueAtIndex(0);
            TimeSpan waited = _bytes > MostBytes ? Deadline : context.Time.GetElapsedTime(step.ArrivedAwake, now);
            for (int ap = 0; ap < _latest.Length; ap++)
            {
                if (_latest[ap] >= step.Sequence)
                    continue;
                if (waited < (_isSilent[ap] ? DeadlineOfSilent : Deadline))
                    return;
                if (!_isSilent[ap])
                {
                    context.Warn(
                        "ap-silent",
                        FormattableString.Invariant($"AP '{context.Site.Aps[ap].Id}' is silent from {step.Inputs[0].Envelope.TimeS:0.###} s. The others go on without it."),
                        context.Site.Aps[ap]);
                }

                _isSilent[ap] = true;
            }

            EmitFirst();
        }
    }

    public void Flush()
    {
        while (_pending.Count > 0)
            EmitFirst();
    }

    private void EmitFirst()
    {
        LiveStep step = _pending.GetValueAtIndex(0);
        _pending.RemoveAt(0);
        (_emitted, _emittedTimeS, _bytes) = (step.Sequence, step.Inputs[0].Envelope.TimeS, _bytes - step.Bytes);
        emit(step);
    }
}
