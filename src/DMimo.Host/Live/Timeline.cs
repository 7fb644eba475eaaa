namespace DMimo.Host;

/// <summary>Ties the receivers' own numbers to the run's steps, whose first is the first snapshot of any AP. Safe from any thread.</summary>
internal sealed class Timeline(TimeProvider time)
{
    // Numbers that claim to be shared are believed if they are this close to the clock.
    private const double ToleranceS = 2;

    private readonly Lock _lock = new();
    private (long Sequence, long Timestamp)? _newest;
    private long? _sharedOffset;

    /// <summary>The steps in a second; 0 before the first snapshot.</summary>
    public double RateHz { get; private set; }

    /// <summary>Takes the rate from the first snapshot, and says whether a later one has the same.</summary>
    public bool Accepts(double rateHz)
    {
        lock (_lock)
            return Math.Abs(rateHz / (RateHz = RateHz > 0 ? RateHz : rateHz) - 1) < 1e-9;
    }

    /// <summary>What to add to the numbers of a receiver that has connected or restarted.</summary>
    /// <param name="number">Its first number.</param>
    /// <param name="sampled">The time stamp of that snapshot.</param>
    /// <param name="isShared">Whether its numbers are those of the other receivers, and of its own earlier connections.</param>
    /// <param name="earlier">Its offset so far.</param>
    /// <param name="lastSequence">The last step that it delivered.</param>
    public long OffsetFor(long number, long sampled, bool isShared, long? earlier, long? lastSequence)
    {
        lock (_lock)
        {
            _newest ??= (0, sampled);
            double now = SequenceAt(sampled);
            long?[] candidates = isShared ? [earlier, _sharedOffset] : [];
            if (candidates.FirstOrDefault(offset => number + offset >= (lastSequence ?? long.MinValue) && Math.Abs((number + offset - now) ?? 0) <= ToleranceS * RateHz) is { } known)
                return known;

            // A restart takes time, so at least one step is missing.
            long placed = Math.Max((long)Math.Round(now), lastSequence + 2 ?? 0) - number;
            _sharedOffset = isShared ? placed : _sharedOffset;
            return placed;
        }
    }

    /// <summary>How many seconds a step lies after where the clock says that the run is.</summary>
    public double LeadS(long sequence, long sampled)
    {
        lock (_lock)
            return (sequence - SequenceAt(sampled)) / RateHz;
    }

    public void Note(long sequence, long sampled)
    {
        lock (_lock)
            _newest = sequence > _newest!.Value.Sequence ? (sequence, sampled) : _newest;
    }

    private double SequenceAt(long timestamp) => _newest!.Value.Sequence + time.GetElapsedTime(_newest.Value.Timestamp, timestamp).TotalSeconds * RateHz;
}
