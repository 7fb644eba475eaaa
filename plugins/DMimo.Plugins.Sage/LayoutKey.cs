namespace DMimo.Plugins.Sage;

/// <summary>A layout compared by what it says, since a source may make a new one for every snapshot.</summary>
internal readonly record struct LayoutKey(SnapshotLayout Layout)
{
    public bool Equals(LayoutKey other)
    {
        (SnapshotLayout a, SnapshotLayout b) = (Layout, other.Layout);
        return ReferenceEquals(a, b) || (a.PortCount == b.PortCount && a.BandHz == b.BandHz
            && Same(a.FrequenciesHz, b.FrequenciesHz) && Same(a.PortTimesS, b.PortTimesS) && Same(a.ToneGains, b.ToneGains));
    }

    public override int GetHashCode() => HashCode.Combine(Layout.PortCount, Layout.ToneCount, Layout.FrequenciesHz[0], Layout.FrequenciesHz[^1]);

    public static bool Same(IReadOnlyList<double>? a, IReadOnlyList<double>? b) => a is null || b is null ? a == b : a.SequenceEqual(b);
}
