using System.Text.RegularExpressions;
using DMimo.Formats.Arrays;
using DMimo.Formats.Text;

namespace DMimo.Studies.Inspection;

/// <summary>Suggests an <c>array-file</c> source. An axis gets a name only where one thing has its length, and no other axis has.</summary>
internal static partial class ChannelInspection
{
    public static void Add(NumericArray[] arrays, SiteHints hints, Findings findings)
    {
        NumericArray? ImaginaryOf(NumericArray real) => real.IsComplex ? null : arrays.FirstOrDefault(other =>
            other != real && other.Shape.SequenceEqual(real.Shape) && (other.Name == RealEnding().Replace(real.Name, "$1im") || other.Name == RealEnding().Replace(real.Name, "$1imag")));
        NumericArray[] candidates = [.. arrays.Where(array => array.Count > 1 && (array.IsComplex || ImaginaryOf(array) is not null || (array.Shape.Count > 2 && array.Shape.Contains(2)))).OrderByDescending(array => array.Count)];
        if (candidates is not [var channel, ..])
        {
            findings.Facts.Add("None is complex or has an axis of length 2, so none can be a channel or a pattern.");
            return;
        }

        if (candidates.Length > 1)
            findings.Doubts.Add($"Which array is the channel. The lines below are for the largest; it could also be {string.Join(", ", candidates.Skip(1).Take(8).Select(array => array.Name))}.");
        NumericArray? Vector(Regex name) =>
            arrays.Where(array => array is { IsVector: true, IsComplex: false, Count: > 1 } && channel.Shape.Contains((long)array.Count) && name.IsMatch(array.Name)).ToArray() is [var only] ? only : null;
        (NumericArray? frequencies, NumericArray? times, NumericArray? imaginary) = (Vector(FrequencyName()), Vector(TimeName()), ImaginaryOf(channel));
        NumericArray? delays = frequencies is null ? Vector(DelayName()) : null;
        string[] axes = NameAxes(channel, findings,
        [
            ("time", times?.Count), ("ap", hints.Channels), ("port", hints.Ports), (delays is null ? "tone" : "delay", (frequencies ?? delays)?.Count),
            .. channel.IsComplex || imaginary is not null ? [] : new (string, double?)[] { (AxisMap.RealImaginary, 2) },
        ]);

        findings.Profile.AddRange(["source:", "  plugin: array-file"]);
        void Set(string key, string value) => findings.Profile.Add($"  {key}: {value}");
        foreach ((string key, NumericArray? array) in new[] { ("variable", channel), ("imaginary_variable", imaginary), ("time_variable", times), ("frequency_variable", frequencies) })
        {
            if (array?.Name.Length > 0)
                Set(key, Findings.Quoted(array.Name));
        }

        Set("axes", $"[{string.Join(", ", axes)}]");
        if (times is not null && UnitEnding().Match(times.Name).Groups[1].Value.ToLowerInvariant() is ("ms" or "us" or "ns") and var timeUnit)
            Set("time_unit", timeUnit);
        if (times is null && axes.Contains(Findings.Unknown))
        {
            Set("snapshot_rate_hz", Findings.Unknown);
            findings.Doubts.Add("The snapshots in a second. Remove snapshot_rate_hz if there is no time axis.");
        }

        if (frequencies is not null)
            AddTones(frequencies, hints, findings, Set);
        else
            AddSpacing(delays?.ReadVector(), findings, Set);
        ToneInspection.Add(channel, imaginary, axes, frequencies?.ReadVector(), findings);
        findings.Doubts.Add("The sign of the phase. Add conjugate: true if a delay multiplies by exp(+j2πfτ).");
    }

    private static string[] NameAxes(NumericArray channel, Findings findings, (string Name, double? Length)[] roles)
    {
        long[] shape = [.. channel.Shape.Where(length => length != 1)];
        string[] Claims(long length) => [.. roles.Where(role => role.Length == length).Select(role => role.Name)];
        string[] axes = [.. shape.Select(length => Claims(length) is [var only] && shape.Count(other => other == length) == 1 ? only : Findings.Unknown)];
        string[] unclaimed = [.. roles.Where(role => role.Length is null).Select(role => role.Name == "tone" ? "tone, delay" : role.Name)];
        foreach ((int axis, long length) in shape.Index().Where(axis => axes[axis.Index] == Findings.Unknown))
            findings.Doubts.Add($"Axis {axis + 1} of [{string.Join(", ", shape)}] is ambiguous. It could be {string.Join(", ", Claims(length).Concat(unclaimed).Append("or one to choose from with select"))}.");
        if (axes.Contains(Findings.Unknown) && unclaimed.Contains("ap"))
            findings.Doubts.Add("The numbers of APs and ports, which --profile would tell.");
        return axes;
    }

    private static void AddTones(NumericArray vector, SiteHints hints, Findings findings, Action<string, string> set)
    {
        double[] values = [.. vector.ReadVector().Order()];
        double largest = Math.Max(-values[0], values[^1]);
        string? unit = UnitEnding().Match(vector.Name).Groups[1].Value.ToLowerInvariant() is [.., 'z'] and var named ? named
            : largest >= 1e6 ? "hz"
            : values[0] > 0 && hints.CarrierHz is { } carrierHz ? Units.FrequencyUnitNear(largest, carrierHz)?.ToLowerInvariant()
            : null;
        if (unit != "hz")
            set("frequency_unit", unit ?? Findings.Unknown);
        if (unit is null)
        {
            findings.Doubts.Add($"The unit of {vector.Name}, which runs from {Findings.Range(values)}: hz, khz, mhz or ghz.");
            return;
        }

        double unitHz = Math.Pow(1000, Array.IndexOf(["hz", "khz", "mhz", "ghz"], unit)), spacing = (values[^1] - values[0]) / (values.Length - 1);
        if (spacing > 0 && values.Index().All(value => Math.Abs(value.Item - values[0] - value.Index * spacing) < 0.01 * spacing))
        {
            set("tones", Findings.Number(values.Length));
            set("tone_spacing_hz", Findings.Number(spacing * unitHz));
        }

        if (values[0] > 0 && hints.CarrierHz is null)
            findings.Profile.Insert(0, $"carrier_hz: {Findings.Number(values[values.Length / 2] * unitHz)}");
    }

    private static void AddSpacing(double[]? delays, Findings findings, Action<string, string> set)
    {
        if (delays is [var first, .., var last] && last > first && last < 1e-3)
        {
            set("tones", Findings.Number(delays.Length));
            set("sample_rate_hz", Findings.Number((delays.Length - 1) / (last - first)));
            set("first_delay_s", Findings.Number(first));
            return;
        }

        set(delays is null ? "tone_spacing_hz" : "sample_rate_hz", Findings.Unknown);
        findings.Doubts.Add(delays is null ? "The spacing of the tones and their order (tone_order: rising or fft), or for a delay axis sample_rate_hz." : "The rate of the taps, since the delays are not in seconds.");
    }

    [GeneratedRegex(@"(^|[./])(f|fs?_?(vec|axis)|freq\w*|f_?[kmg]?hz|tones?\w*|subcarrier\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyName();

    [GeneratedRegex(@"(^|[./])(ts?|t_?(vec|axis|[mun]?s)|time\w*|stamps?)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"(^|[./])(tau\w*|delay\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex DelayName();

    [GeneratedRegex("_([kmg]?hz|[mun]s)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitEnding();

    [GeneratedRegex("(^|[_./])re(al)?$")]
    private static partial Regex RealEnding();
}
