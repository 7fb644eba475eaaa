namespace DMimo.Distributed;

/// <summary>The place of some APs at the central unit. A node that restarts takes the same seat again.</summary>
internal sealed class Seat(IReadOnlyList<AccessPoint> aps)
{
    private const int RememberedReports = 256;

    private readonly HashSet<int> _indices = [.. aps.Select(ap => ap.Index)];
    private readonly HashSet<(long Sequence, int Part)> _seen = [];
    private readonly Queue<(long Sequence, int Part)> _seenInOrder = [];

    public string Name { get; } = Transports.NameOf([.. aps.Select(ap => ap.Id)]);

    public IReadOnlyList<AccessPoint> Aps => aps;

    /// <summary>The node that holds it now.</summary>
    public long NodeKey { get; set; }

    public int Joins { get; set; }

    public bool HasLeft { get; set; }

    /// <summary>The clock's time stamp of its latest message.</summary>
    public long Heard { get; set; }

    public long NewestSequence { get; private set; } = long.MinValue;

    public bool Has(AccessPoint ap) => _indices.Contains(ap.Index);

    public void Remember(Report report)
    {
        _seen.Add((report.Sequence, report.Part));
        _seenInOrder.Enqueue((report.Sequence, report.Part));
        if (_seenInOrder.Count > RememberedReports)
            _seen.Remove(_seenInOrder.Dequeue());
        NewestSequence = Math.Max(NewestSequence, report.Sequence);
    }

    public bool HasSent(Report report) => _seen.Contains((report.Sequence, report.Part));
}
