namespace DMimo.Plugins.ArrayFiles;

/// <summary>Counts the steps in which a recording marks each AP's link as absent.</summary>
internal sealed class AbsentLinks
{
    private readonly Dictionary<AccessPoint, (long Absent, long Steps)> _counts = [];

    /// <param name="aps">The APs of one array.</param>
    /// <param name="present">Their inputs in one step, in the same order.</param>
    public void Count(IReadOnlyList<AccessPoint> aps, IReadOnlyList<ApInput> present)
    {
        int next = 0;
        foreach (AccessPoint ap in aps)
        {
            bool isPresent = next < present.Count && present[next].Envelope.Ap == ap;
            next += isPresent ? 1 : 0;
            (long absent, long steps) = _counts.GetValueOrDefault(ap);
            _counts[ap] = (absent + (isPresent ? 0 : 1), steps + 1);
        }
    }

    public IEnumerable<AccessPoint> Aps => _counts.Keys.Where(Includes);

    public bool Includes(AccessPoint ap) => _counts.GetValueOrDefault(ap).Absent > 0;

    /// <summary>Null if no link was absent.</summary>
    public string? Describe(string recording)
    {
        string[] links = [.. _counts.Where(link => link.Value.Absent > 0).OrderBy(link => link.Key.Index)
            .Select(link => $"AP '{link.Key.Id}' in {link.Value.Absent} of {link.Value.Steps} steps")];
        return links.Length == 0 ? null
            : $"{recording} marks links as absent with NaN: {string.Join(", ", links)}. Those steps go on without them.";
    }
}
