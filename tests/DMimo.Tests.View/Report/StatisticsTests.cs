using CsCheck;
using DMimo.Plugins.Report;
using DMimo.Reporting;

namespace DMimo.Tests.View.Report;

public class StatisticsTests
{
    private static readonly Envelope Envelope = new(new(0, "a", default), 0, 0);

    [Fact]
    public void Two_paths_give_the_closed_forms_also_across_the_back_of_the_array()
    {
        // Powers of 4 to 1, 10 ns and 20° apart.
        ChannelSample sample = ChannelStatistics.Of(new(Envelope, [Path(30, 170, -16.0206), Path(20, -170, -10)]));

        Assert.Equal(6.0206, sample.KFactorDb, 1e-4);
        Assert.Equal(10 * Math.Sqrt(0.8 * 0.2), sample.DelaySpreadNs, 1e-4);
        Assert.Equal(double.RadiansToDegrees(Math.Sqrt(-Math.Log(0.68 + 0.32 * Math.Cos(double.DegreesToRadians(20))))), sample.AzimuthSpreadDeg, 1e-4);
        Assert.Equal(0, sample.PolarSpreadDeg, 1e-4);
    }

    [Fact]
    public void What_was_not_measured_is_not_zero()
    {
        foreach (PathEstimate[] paths in new[] { [], [Path(20, 0, -10)], new[] { Path(20, 0, null), Path(30, 9, -10) } })
        {
            ChannelSample sample = ChannelStatistics.Of(new(Envelope, paths));
            Assert.All([sample.KFactorDb, sample.DelaySpreadNs, sample.AzimuthSpreadDeg, sample.ExplainedShare], value => Assert.True(double.IsNaN(value)));
        }
    }

    [Fact]
    public void A_long_profile_keeps_its_peak_at_its_delay()
    {
        float[] powers = new float[1000];
        powers[803] = 0.01f;
        ProfileSample profile = ChannelStatistics.Of(new(Envelope, []) { Profile = new(5e-9, 1e-9, powers, 1) }).Profile;

        Assert.InRange(profile.BelowPeak.Length, 64, 128);
        Assert.Equal(-20, profile.PeakDb, 1e-4);
        Assert.Equal(808, profile.FirstNs + profile.TapNs * Array.IndexOf(profile.BelowPeak, (byte)0), profile.TapNs / 2);
    }

    [Fact]
    public void Buckets_cover_every_item_once_and_evenly() => Gen.Select(Gen.Int[1, 20], Gen.Int[1, 3000]).Sample(
        (half, count) =>
        {
            var buckets = new Buckets<int[]>(2 * half, (earlier, later) => [.. earlier, .. later]);
            for (int i = 0; i < count; i++)
                buckets.Add([i]);
            Assert.Equal(Enumerable.Range(0, count).Chunk((int)buckets.Stride), buckets.Items);
            Assert.InRange(buckets.Items.Count, Math.Min(half, count), 2 * half);
        },
        seed: "0000000000aa", iter: 50, threads: 1);

    [Fact]
    public void Thinning_keeps_a_short_track_and_the_worst_error()
    {
        var routes = new Routes();
        for (int step = 0; step < 20_000; step++)
        {
            routes.Add(new("long", step, default, step == 7777 ? 0.9 : 0.1));
            if (step == 12_345)
                routes.Add(new("short", step, default));
        }

        List<Waypoint[]> kept = routes.Finish();
        Assert.Equal(["long", "short"], kept.Select(route => route[0].Key));
        Assert.InRange(kept[0].Length, 512, 1024);
        Assert.Equal(0.9, kept[0].Max(point => point.WorstErrorM));
    }

    [Fact]
    public void The_cdf_of_uniform_errors_is_a_line()
    {
        var errors = new Distribution();
        for (int i = 1; i <= 10_000; i++)
            errors.Add(i / 10_000.0);
        errors.Add(double.NaN);
        (double[] distancesM, double[] percent) = errors.Cdf();

        Assert.Equal(100, percent[^1]);
        Assert.All(distancesM.Zip(percent), point => Assert.Equal(100 * point.First, point.Second, 0.5));
    }

    private static PathEstimate Path(double delayNs, double phiDeg, double? powerDb) => new() { DelayS = 1e-9 * delayNs, ThetaRad = 1, PhiRad = double.DegreesToRadians(phiDeg), PowerDb = powerDb };
}
