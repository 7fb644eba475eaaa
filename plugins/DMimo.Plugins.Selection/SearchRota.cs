namespace DMimo.Plugins.Selection;

/// <summary>Choosing from the prediction alone would never find a new or lost UE, so the APs take turns to look.</summary>
internal sealed class SearchRota(int apCount, int periodSteps)
{
    private readonly long[] _lastActive = new long[apCount];
    private long _step = 1;

    public long Step => _step;

    /// <summary>Whether this step spends one AP on the search although there are tracks.</summary>
    public bool IsDue => _step % periodSteps == 0;

    /// <summary>The APs, those that have rested longest first.</summary>
    public IEnumerable<int> MostRested => Enumerable.Range(0, apCount).OrderBy(ap => _lastActive[ap]);

    public IReadOnlyList<AccessPoint> Commit(IEnumerable<int> chosen, Site site)
    {
        AccessPoint[] aps = [.. chosen.Order().Select(ap => site.Aps[ap])];
        foreach (AccessPoint ap in aps)
            _lastActive[ap.Index] = _step;
        _step++;
        return aps;
    }
}
