using System.Numerics;
using DMimo.Dsp;
using static System.FormattableString;

namespace DMimo.Plugins.BleCte;

/// <summary>
/// Finds whether a log's switched samples are 2 µs or 4 µs apart. The wrong one turns each port by its own angle, and
/// still gives a sharp direction. There are two witnesses: the count of samples, and how far the tone turns in a round.
/// </summary>
internal static class SampleSpacing
{
    public const double ShortS = 2e-6;
    public const double LongS = 4e-6;

    private const int PacketsJudged = 100;

    // The longest tone, of 160 µs, has 148 µs after its reference period. Any shorter one has an odd count at 4 µs too.
    private const int MostShortSamples = 74;
    private const int MostLongSamples = 37;

    // A receiver is still settling in the reference period, which biases the tone that is found there.
    private const double ToneBiasHz = 4e3;
    private const double StandardErrors = 3;

    /// <summary>The spacing to use, and a warning if the log contradicts it or leaves it open.</summary>
    public static (double PeriodS, string? Warning) Of(string path, IEnumerable<IqReport> reports, BleCteSettings settings, int ports)
    {
        Complex[][] packets = [.. reports.Take(PacketsJudged).Select(report => report.Samples)];
        if (packets.Length == 0 || settings.SamplePeriodS is not (null or ShortS or LongS))
            return (settings.SamplePeriodS ?? ShortS, null);
        int switched = packets.CountBy(packet => packet.Length).MaxBy(length => length.Value).Key - settings.ReferenceSamples;
        double? byCountS = switched switch { MostLongSamples => LongS, MostShortSamples => ShortS, _ => null };
        double? byToneS = ByTone(packets, settings, ports);
        string evidence = byToneS is null
            ? $"{switched + settings.ReferenceSamples} samples a packet mean"
            : "the tone's turn from round to round means";
        string Finding(double periodS) => Invariant($"{path}: {evidence} that the switched samples are {periodS * 1e6:F0} µs apart");

        if (settings.SamplePeriodS is { } statedS)
        {
            return (byToneS ?? byCountS) is { } foundS && foundS != statedS && byCountS != statedS
                ? (statedS, Invariant($"{Finding(foundS)}, so the directions are wrong. Set source.sample_period_s: {foundS:0e0}."))
                : (statedS, null);
        }

        bool areAtOdds = byCountS is not null && byToneS is not null && byCountS != byToneS;
        bool mayBeLong = byCountS is null && byToneS is null && switched < MostLongSamples && int.IsOddInteger(switched);
        if (areAtOdds || mayBeLong)
            return (ShortS, $"{path}: the switched samples may be 2 µs or 4 µs apart, and 2 µs is assumed. Set source.sample_period_s.");
        return byCountS is null && byToneS == LongS
            ? (LongS, $"{Finding(LongS)}, and they are read so. Set source.sample_period_s: 4e-6 to confirm it.")
            : (byCountS ?? ShortS, null);
    }

    // Null where both fit, as they do for a tone of just 250 kHz and an even round, or where neither does.
    private static double? ByTone(Complex[][] packets, BleCteSettings settings, int ports)
    {
        var decoder = new ToneDecoder(settings, ports);
        var turns = new List<(double ToneRadPerS, Complex Repeat)>();
        foreach (Complex[] packet in packets)
        {
            Complex[] sound = StuckSamples.Cut(packet, settings.ReferenceSamples, decoder.LeastSamples).Sound;
            if (sound.Length >= decoder.LeastSamples && decoder.Repeat(sound) is { Magnitude: > 0 } repeat)
                turns.Add((ToneDecoder.CoarseTone(sound.AsSpan(0, settings.ReferenceSamples)), repeat / repeat.Magnitude));
        }

        // The misfit, as a share of what bias and noise explain.
        double Misfit(double periodS)
        {
            double roundS = (settings.SwitchPeriod ?? ports) * periodS;
            Complex mean = turns
                .Aggregate(Complex.Zero, (sum, turn) => sum + turn.Repeat * ComplexMath.Phasor(-turn.ToneRadPerS * roundS)) / turns.Count;
            double errorRad = Math.Sqrt(Math.Max(0, 1 - mean.Magnitude * mean.Magnitude) / turns.Count) / mean.Magnitude;
            return Math.Abs(mean.Phase) / (Math.Tau * ToneBiasHz * roundS + StandardErrors * errorRad);
        }

        // Fewer packets give no usable standard error. A spacing is clear if it fits well and the other does not fit.
        const int LeastPackets = 5;
        const double Clear = 0.5;
        return turns.Count < LeastPackets ? null : (Misfit(ShortS), Misfit(LongS)) switch
        {
            ( < Clear, > 1) => ShortS,
            ( > 1, < Clear) => LongS,
            _ => null,
        };
    }
}
