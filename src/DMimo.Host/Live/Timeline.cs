namespace DMimo.Host;

/// <summary>Ties the run's steps to the clock. Step 0 is the first snapshot of any AP. Safe from any thread.</summary>
internal sealed class Timeline(TimeProvider time)
{
    /// <summary>A receiver's numbers are believed if they are this close to the clock when it connects.</summary>
    public const double ToleranceS = 2;

    /// <summary>By how much the time that a snapshot spends in buffers and on the network may vary.</summary>
    public const double JitterS = 0.5;

    // No crystal runs slow by more than this.
    private const double MostDrift = 1e-3;

    private readonly Lock _lock = new();
    private (long Sequence, long Timestamp)? _newest;

    // How long the newest step took to arrive, beyond the quickest of those before it.
    private double _lagS;

    // How far the steps have lately gained on the clock.
    private double _gainS;

    /// <summary>The steps in a second; 0 before the first snapshot.</summary>
    public double RateHz { get; private set; }

    /// <summary>What receivers that share their numbering add to it.</summary>
    public long? SharedOffset
    {
        get
        {
            lock (_lock)
                return field;
        }

        set
        {
            lock (_lock)
                field = value;
        }
    }

    /// <summary>Whether snapshots come faster than they can have been sampled, from a file or a buffer, so that the clock is no judge.</summary>
    public bool IsCatchingUp
    {
        get
        {
            lock (_lock)
                return _gainS > JitterS;
        }
    }

    /// <summary>Takes the rate from the first snapshot, and says whether a later one has the same.</summary>
    public bool Accepts(double rateHz)
    {
        lock (_lock)
            return Math.Abs(rateHz / (RateHz = RateHz > 0 ? RateHz : rateHz) - 1) < 1e-9;
    }

    /// <summary>The step that is due at a time stamp, if it takes as long to arrive as the newest did.</summary>
    public long StepAt(long timestamp)
    {
        lock (_lock)
        {
            _newest ??= (0, timestamp);
            return (long)Math.Round(SequenceAt(timestamp));
        }
    }

    /// <summary>
    /// How many seconds a step lies after the latest that can have been sampled by a time stamp. It is negative for one before the
    /// step that is due, and 0 between the two.
    /// </summary>
    public double LeadS(long sequence, long sampled)
    {
        lock (_lock)
        {
            _newest ??= (0, sampled);
            double leadS = (sequence - SequenceAt(sampled)) / RateHz;
            return leadS < 0 ? leadS : Math.Max(0, leadS - _lagS);
        }
    }

    /// <summary>Learns from a snapshot that has its step.</summary>
    public void Note(long sequence, long sampled)
    {
        lock (_lock)
        {
            (long newest, long since) = _newest ??= (0, sampled);
            if (sequence <= newest)
                return;
            double elapsedS = Math.Max(0, time.GetElapsedTime(since, sampled).TotalSeconds);
            double lagS = _lagS - MostDrift * elapsedS - (sequence - SequenceAt(sampled)) / RateHz;
            _gainS = _gainS * Math.Exp(-elapsedS / ToleranceS) + Math.Max(0, -lagS);
            (_newest, _lagS) = ((sequence, sampled), Math.Max(0, lagS));
        }
    }

    private double SequenceAt(long timestamp) => _newest!.Value.Sequence + time.GetElapsedTime(_newest.Value.Timestamp, timestamp).TotalSeconds * RateHz;
}
