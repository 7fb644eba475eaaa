using System.Globalization;
using System.Numerics;
using DMimo.Formats.Text;
using DMimo.Formats.Touchstone;

namespace DMimo.Plugins.Touchstone;

/// <summary>One AP's trace at each port.</summary>
/// <param name="First">The first of its files, whose frequencies all share.</param>
/// <param name="Traces">The values over frequency, for each port.</param>
internal sealed record ApSweeps(Sweep First, IReadOnlyList<Complex[]> Traces)
{
    /// <summary>
    /// An AP's ports are the parameters of its files, file after file. Files whose names tell no AP hold all APs, channel after
    /// channel. Null if the AP has no file.
    /// </summary>
    /// <param name="ap">The AP.</param>
    /// <param name="files">The files of one step, in natural order.</param>
    /// <param name="settings">The parameters to take.</param>
    /// <param name="read">Reads a file.</param>
    /// <param name="mayShare">Whether a single trace may serve every port.</param>
    public static ApSweeps? Of(AccessPoint ap, IReadOnlyList<MatchedFile> files, SweepSettings settings, Func<string, Sweep> read, bool mayShare)
    {
        Sweep[] sweeps = [.. files.Where(file => IsOf(ap, file)).Select(file => read(file.Path))];
        if (sweeps is not [var first, ..])
            return null;
        if (sweeps.FirstOrDefault(sweep => !sweep.FrequenciesHz.SequenceEqual(first.FrequenciesHz)) is { } odd)
            throw new InputException(odd.Path, $"its frequencies differ from those of {first.Path}", "Sweep every port with the same settings.");
        (Sweep Sweep, string Parameter)[] traces = [.. sweeps.SelectMany(sweep => (settings.Parameters ?? sweep.Transmissions).Select(parameter => (sweep, parameter)))];
        int ports = ap.Array!.PortCount;
        bool holdsAll = !files[0].Fields.ContainsKey("ap") && !files[0].Fields.ContainsKey("channel");
        long skipped = holdsAll ? (long)ap.Channel * ports : 0;
        if (mayShare && traces.Length == 1)
            (traces, skipped) = ([.. Enumerable.Repeat(traces[0], ports)], 0);
        if (holdsAll ? traces.Length < skipped + ports || traces.Length % ports != 0 : traces.Length != ports)
        {
            string needed = holdsAll ? $"on channel {ap.Channel} needs traces {skipped + 1} to {skipped + ports}" : $"has {ports} ports";
            throw new InputException(first.Path, $"{sweeps.Length} files like this give {traces.Length} traces, but AP '{ap.Id}' {needed}", "Check that no file is missing, and check files and parameters.");
        }

        return new(first, [.. traces.Skip((int)skipped).Take(ports).Select(trace => trace.Sweep.Trace(trace.Parameter)).Select(trace => settings.Conjugate ? Array.ConvertAll(trace, Complex.Conjugate) : trace)]);
    }

    public static IReadOnlyList<MatchedFile> Match(string pattern) =>
        FilePattern.Match(pattern) is [_, ..] files ? files : throw new InputException(pattern, "no file matches", "Check the folder, and the name with its {step}, {ap}, {channel} and {port}.");

    public static int NumberOf(MatchedFile file, string field, int fallback) => file.Fields.TryGetValue(field, out string? text) ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;

    private static bool IsOf(AccessPoint ap, MatchedFile file) =>
        ap.Id.Equals(file.Fields.GetValueOrDefault("ap", ap.Id), StringComparison.OrdinalIgnoreCase) && NumberOf(file, "channel", ap.Channel) == ap.Channel;
}
