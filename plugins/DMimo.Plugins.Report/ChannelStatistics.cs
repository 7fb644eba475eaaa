using DMimo.Dsp;
using DMimo.Reporting;

namespace DMimo.Plugins.Report;

/// <summary>Reduces a snapshot's paths and profile to what the report shows. A statistic needs two paths with powers, and is else NaN.</summary>
internal static class ChannelStatistics
{
    private const int MostPaths = 16;
    private const int MostTaps = 128;
    private const double Degrees = 180 / Math.PI;

    public static ChannelSample Of(PathSet set)
    {
        PathSample[] paths = [.. set.Paths.Select(SampleOf)];
        Array.Sort(paths, (a, b) => b.PowerDb.CompareTo(a.PowerDb));
        double[] powers = paths.Column(path => Decibels.ToPower(path.PowerDb));
        double rest = paths.Length > 1 ? 0 : double.NaN;
        for (int i = 1; i < powers.Length; i++)
            rest += powers[i];
        double strongest = powers.Length > 0 ? powers[0] : double.NaN, sum = strongest + rest;
        double Mean(Func<PathSample, double> value)
        {
            double weighted = 0;
            for (int i = 0; i < paths.Length; i++)
                weighted += powers[i] * value(paths[i]);
            return weighted / sum;
        }

        // √(−2 ln R) of the mean resultant length R, which does not depend on where the circle is cut.
        double CircularSpread(Func<PathSample, double> degrees) =>
            Degrees * Math.Sqrt(Math.Max(0, -2 * Math.Log(double.Hypot(Mean(path => Math.Cos(degrees(path) / Degrees)), Mean(path => Math.Sin(degrees(path) / Degrees))))));
        double meanDelayNs = Mean(path => path.DelayNs);
        return new(set.Envelope.TimeS, paths[..Math.Min(paths.Length, MostPaths)], set.Profile is { Powers.IsEmpty: false } profile ? SampleOf(profile) : null)
        {
            PathCount = paths.Length,
            ExplainedShare = set.Profile?.ExplainedShare ?? double.NaN,
            KFactorDb = Decibels.FromPower(strongest / rest),
            DelaySpreadNs = Math.Sqrt(Mean(path => (path.DelayNs - meanDelayNs) * (path.DelayNs - meanDelayNs))),
            AzimuthSpreadDeg = CircularSpread(path => path.PhiDeg),
            PolarSpreadDeg = CircularSpread(path => path.ThetaDeg),
        };
    }

    private static PathSample SampleOf(PathEstimate path) =>
        new(Narrowed(1e9 * path.DelayS), Narrowed(Degrees * path.ThetaRad), Narrowed(Math.IEEERemainder(Degrees * path.PhiRad ?? double.NaN, 360)), Narrowed(path.PowerDb));

    private static float Narrowed(double? value) => (float)(value ?? double.NaN);

    private static ProfileSample SampleOf(DelayProfile profile)
    {
        (double firstNs, double tapNs, double[] levelsDb) = ProfileLevels.Of(profile, MostTaps);
        double peakDb = levelsDb.Max();
        byte[] belowPeak = new byte[levelsDb.Length];
        for (int tap = 0; tap < belowPeak.Length; tap++)
            belowPeak[tap] = (byte)Math.Min(Math.Round(2 * (peakDb - levelsDb[tap])), byte.MaxValue);
        return new(firstNs, tapNs, peakDb, belowPeak);
    }
}
