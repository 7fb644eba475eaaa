using System.Numerics;
using DMimo.Dsp;
using DMimo.Sounding;

namespace DMimo.Plugins.ArrayFiles;

/// <summary>
/// Looks at each AP's first snapshots for tones that hold no channel. Left in, they pass for one that takes many paths
/// to explain. They are only named, since a profile must mean the same for a recording and for its calibration.
/// </summary>
internal sealed class ToneScreen(string place, KeptTones tones, ReadingPlan plan)
{
    private const int MostPorts = 8;

    private readonly HashSet<AccessPoint> _seen = [];
    private readonly SortedSet<int> _empty = [];
    private readonly SortedSet<int> _junk = [];
    private int _reported;

    /// <summary>The junk that was found, and its cure.</summary>
    public string? Problem { get; private set; }

    public IEnumerable<double> JunkHz => _junk.Union(_empty).Select(tone => tones.FrequenciesHz[tone]);

    public bool HasSeen(AccessPoint ap) => _seen.Contains(ap);

    /// <param name="ap">The AP.</param>
    /// <param name="snapshots">Its snapshots, of which only the first few are taken.</param>
    public void Add(AccessPoint ap, IEnumerable<EncodedSnapshot> snapshots)
    {
        int count = tones.Indices.Length, responses = JunkTones.ResponsesFor(count);
        int ports = Math.Min(Math.Min(MostPorts, responses), ap.Array!.PortCount);
        var values = new List<Complex[][]>();
        foreach (EncodedSnapshot encoded in snapshots.Take(responses / ports))
        {
            using Snapshot snapshot = encoded.Decode();
            if (_seen.Add(ap) && _seen.Count == 1)
                WarnOfEmptyTones(snapshot);
            values.Add([.. Enumerable.Range(0, ports).Select(i => ResponseOf(snapshot, i * ap.Array.PortCount / ports))]);
        }

        _junk.UnionWith(new JunkTones(values, tones.FrequenciesHz).Found.Except(_empty));
    }

    /// <summary>Warns if there is more junk than when it last did.</summary>
    public void Report()
    {
        if (_junk.Count == _reported)
            return;
        _reported = _junk.Count;
        string setting = JunkTones.Setting(_junk.Union(_empty).Select(tone => tones.Indices[tone]).Concat(plan.Settings.MaskedTones));
        string subject = _junk.Count == 1 ? "1 tone does" : $"{_junk.Count} tones do";
        Problem = $"{place}: {subject} not continue the channel on either side. "
            + $"Junk in guard tones and at the carrier looks like this, and spoils the paths. Leave it out with {setting}.";
        plan.Context.Warn("tones-junk", Problem);
    }

    private static Complex[] ResponseOf(Snapshot snapshot, int port) =>
        [.. Enumerable.Range(0, snapshot.Layout.ToneCount).Select(tone => snapshot[port, tone])];

    private void WarnOfEmptyTones(Snapshot first)
    {
        const int MostNamed = 12;
        int[] empty = [.. Enumerable.Range(0, tones.Indices.Length)
            .Where(tone => Enumerable.Range(0, first.Layout.PortCount).All(port => !(first[port, tone].Power() > 0)))];
        if (empty.Length == 0 || empty.Length == tones.Indices.Length)
            return;
        _empty.UnionWith(empty);
        string named = string.Join(", ", empty.Select(tone => tones.Indices[tone]).Order().Take(MostNamed));
        plan.Context.Warn(
            "tones-junk",
            $"{place}: {empty.Length} tones are zero or NaN on every port of the first snapshot "
                + $"({named}{(empty.Length > MostNamed ? ", …" : "")}). "
                + "If they carry no signal, leave them out with masked_tones or used_tones.");
    }
}
