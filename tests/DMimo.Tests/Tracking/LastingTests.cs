using DMimo.Dsp;

namespace DMimo.Tests.Tracking;

/// <summary>Blocked paths, offsets and clocks, which the default tracker learns from the data.</summary>
public class LastingTests
{
    private const double C = Physics.LightSpeedMPerS;

    [Fact]
    public async Task Rows_with_their_own_times_track_as_well_as_whole_rounds_and_raise_no_warning()
    {
        Tracked together = await Kit.Hall.TrackAsync();
        Tracked polled = await (Kit.Hall with { PollShare = 1 }).TrackAsync();

        Assert.InRange(together.MeanErrorM, 0, 0.03);
        Assert.InRange(polled.MeanErrorM, 0, 1.2 * together.MeanErrorM);
        Assert.InRange(polled.Covered, 0.99, 1);
        Assert.Empty(together.Warnings + polled.Warnings);
    }

    [Fact]
    public async Task Blocked_paths_do_not_push_the_track_away_and_their_share_is_learnt()
    {
        // Three of eight links are blocked at a time, for 4 s each, and are late by a fifth of their length.
        static Row Block(Row row) => (row.Ap + (int)(row.TimeS / 4)) % 8 < 3 ? row with { RangeM = row.RangeM + 0.2 * row.DistanceM } : row;

        Tracked run = await (Kit.Hall with { PollShare = 0.5, Fault = Block }).TrackAsync();

        Assert.InRange(run.MeanErrorM, 0, 0.08);
        Assert.InRange(run.Inside, 0.9, 1);
        Assert.Equal(3.0 / 8, run.Estimate("late_share"), 0.06);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Errors_that_grow_with_range_are_weighed_so()
    {
        // The far ranges are off by up to 0.8 m, where the table says 0.05.
        static Row Worsen(Row row) => row with
        {
            RangeM = row.RangeM + 0.002 * row.DistanceM * row.DistanceM * new Random((int)(80 * row.TimeS + 0.1) + row.Ap).NextGaussian(),
        };
        Kit kit = Kit.Hall with { Fault = Worsen };

        Tracked run = await kit.TrackAsync();
        Tracked byClusters = await kit.TrackAsync("tracker.plugin", "gm-phd");

        Assert.InRange(run.MeanErrorM, 0, 0.8 * byClusters.MeanErrorM);
        Assert.InRange(run.Inside, 0.85, 1);
    }

    [Fact]
    public async Task Each_aps_offset_is_estimated_and_named()
    {
        double[] offsetsM = [0.5, 0.1, 0.3, 0.7, 0.2, 0.6, 0.35, 0.05];

        Tracked run = await (Kit.Hall with { DurationS = 45, Fault = row => row with { RangeM = row.RangeM + offsetsM[row.Ap] } }).TrackAsync();

        Assert.InRange(run.After(25).MeanErrorM, 0, 0.06);
        Assert.All(offsetsM.Index(), ap => Assert.Equal(ap.Item, C * run.Estimate("delay_offset_s", $"a{ap.Index}"), 0.06));
        Assert.Contains("constant offsets", run.Warnings);
    }

    [Fact]
    public async Task A_bias_that_all_share_does_not_turn_into_height()
    {
        Vec3[] ceiling = [new(0, 0, 2.8), new(8, 0, 2.6), new(8, 6, 2.8), new(0, 6, 2.6), new(4, 0, 2.8), new(4, 6, 2.6)];
        var kit = new Kit(new(default, new(8, 6, 2.5)), ceiling) { DurationS = 45, Fault = row => row with { RangeM = row.RangeM + 0.3 } };

        Tracked run = await kit.TrackAsync();

        // Taken for distance, the bias lowers the UE by 0.7 m.
        Assert.InRange(run.After(20).MeanErrorM, 0, 0.15);
        Assert.Equal(0.3, C * run.Estimate("shared_bias_s"), 0.05);
    }

    [Theory]
    [InlineData("aps")]
    [InlineData("ue")]
    public async Task Clocks_that_all_drift_are_estimated_and_named_whatever_the_profile_says(string synchronisation)
    {
        static double DriftMPerS(int ap) => 0.04 * (ap - 3.5);
        static Row Drift(Row row) => row with { RangeM = row.RangeM + 9 - 0.6 * row.TimeS + 1.5 * Math.Sin(2 * row.Ap) + DriftMPerS(row.Ap) * row.TimeS };
        Kit kit = Kit.Hall with { AzimuthStdDeg = 1, PolarStdDeg = 1, Fault = Drift };

        Tracked run = await kit.TrackAsync("synchronisation", synchronisation);
        Tracked byAngles = await kit.TrackAsync("synchronisation", "none");

        Assert.InRange(run.MeanErrorM, 0, byAngles.MeanErrorM);
        Assert.InRange(run.Inside, 0.9, 1);
        Assert.All(Enumerable.Range(0, 8), ap => Assert.Equal(DriftMPerS(ap), C * run.Estimate("delay_drift_s_per_s", $"a{ap}"), 0.03));
        Assert.Contains("clocks drift against each other", run.Warnings);
    }

    [Fact]
    public async Task A_ue_clock_is_followed_through_rows_in_turn()
    {
        Kit kit = Kit.Hall with { PollShare = 1, Fault = row => row with { RangeM = row.RangeM + 40 + 2 * row.TimeS } };

        Tracked run = await kit.TrackAsync("synchronisation", "aps");

        Assert.InRange(run.MeanErrorM, 0, 0.05);
        Assert.Equal(2, C * run.Estimate("ue_clock_drift_s_per_s"), 0.15);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Arrival_times_of_one_transmission_may_be_logged_apart()
    {
        static Row Send(Row row) => row with { RangeM = row.RangeM + new Random((int)(10 * row.TimeS + 0.01)).Between(-50, 50) };

        Tracked run = await (Kit.Hall with { PollShare = 0.05, Fault = Send }).TrackAsync("synchronisation", "aps");

        Assert.InRange(run.Covered, 0.97, 1);
        Assert.InRange(run.MeanErrorM, 0, 0.06);
    }

    [Fact]
    public async Task A_stretch_of_the_directions_is_estimated_where_ports_are_ideal()
    {
        static Row Stretch(Row row) => row with { ThetaRad = Math.PI / 2 + Math.Atan(1.3 * Math.Tan(row.ThetaRad.Value - Math.PI / 2)) };
        Vec3[] aps = [new(0, 0, 2.4), new(8, 0, 0.5), new(8, 6, 2.4), new(0, 6, 0.5), new(4, 0, 2), new(4, 6, 2)];
        var kit = new Kit(Any.Room, aps) { RangeStdM = 0.02, AzimuthStdDeg = 1, PolarStdDeg = 1, Fault = Stretch };
        const string Square = "{ports: [{position_m: [0, 0, 0], polarisation: v}, {position_m: [0, 0.03, 0], polarisation: v}, {position_m: [0, 0, 0.03], polarisation: v}]}";

        Tracked run = await kit.TrackAsync(["carrier_hz", "5e9", "arrays.square", Square, .. aps.SelectMany((_, ap) => new[] { $"aps.{ap}.array", "square" })]);

        Assert.Equal(0.3, run.Estimate("theta_stretch", "a0"), 0.05);
        Assert.InRange(run.MeanErrorM, 0, 0.03);
    }
}
