namespace DMimo.Distributed;

/// <summary>The reports of one step, as they come in.</summary>
internal sealed class Gathering(StepStamp stamp)
{
    private readonly Dictionary<Seat, (HashSet<int> Arrived, int Expected)> _parts = [];
    private readonly Dictionary<int, PathSet> _sets = [];

    public StepStamp Stamp => stamp;

    /// <summary>The clock's time stamps of a live step's sampling and of its first report.</summary>
    public (long Sampled, long Opened)? Live { get; init; }

    public NodeWork Work { get; private set; }

    public bool Has(Seat seat) => _parts.TryGetValue(seat, out (HashSet<int> Arrived, int Expected) parts) && parts.Arrived.Count >= parts.Expected;

    /// <summary>False if it has that report already.</summary>
    public bool Add(Seat seat, Report report)
    {
        if (!_parts.TryGetValue(seat, out (HashSet<int> Arrived, int Expected) parts))
            _parts[seat] = parts = ([], report.Parts);
        if (!parts.Arrived.Add(report.Part))
            return false;
        foreach (PathSet set in report.Sets)
            _sets.TryAdd(set.Envelope.Ap.Index, set);
        Work += report.Work;
        return true;
    }

    public SourceStep ToStep() => new(stamp.Sequence, stamp.TimeS, [.. _sets.Values]) { Progress = stamp.Progress, SampledTimestamp = Live?.Sampled };
}
