namespace DMimo.Tests.Tracking;

/// <summary>A profile that the data contradict: the cause is named, and no confident wrong track is given.</summary>
public class DiagnosisTests
{
    private static readonly Kit Panels = Kit.Hall with { AzimuthStdDeg = 1, PolarStdDeg = 1 };
    private static readonly Kit Bearings = Kit.Hall with { ApsM = Kit.Hall.ApsM[..5], RangeStdM = null, AzimuthStdDeg = 2 };

    [Fact]
    public async Task Azimuths_that_count_clockwise_are_named_and_give_no_track()
    {
        Tracked run = await (Bearings with { Fault = row => row with { PhiRad = Math.Tau - row.PhiRad } }).TrackAsync();

        Assert.Contains("the azimuths count clockwise, as on a compass", run.Warnings);
        Assert.Equal(0, run.Covered);
    }

    [Fact]
    public async Task Compass_bearings_are_named_and_the_ranges_carry_on()
    {
        static Row Bearing(Row row) => row with { PhiRad = Math.PI / 2 - Direction.Of(Panels.UeAt(row.TimeS) - Panels.ApsM[row.Ap]).PhiRad };

        Tracked run = await (Panels with { Fault = Bearing }).TrackAsync();

        Assert.Contains("compass bearings", run.Warnings);
        Assert.InRange(run.Covered, 0.9, 1);
        Assert.InRange(run.MeanErrorM, 0, 0.04);
    }

    [Fact]
    public async Task Right_bearings_get_no_warning() => Assert.Empty((await Bearings.TrackAsync()).Warnings);

    [Fact]
    public async Task Delays_that_fit_no_clock_are_named_and_the_directions_carry_on()
    {
        var random = new Random(1);

        Tracked run = await (Panels with { Fault = row => row with { RangeM = row.RangeM + random.Between(0, 60) } }).TrackAsync();

        Assert.Contains("Set 'synchronisation: none'", Assert.Single(run.Summary.Warnings));
        Assert.InRange(run.Covered, 0.97, 1);
        Assert.InRange(run.MeanErrorM, 0, 0.12);
    }

    [Fact]
    public async Task A_ue_with_a_clock_of_its_own_is_named_and_tracked()
    {
        Tracked run = await (Kit.Hall with { Fault = row => row with { RangeM = row.RangeM + 40 + 0.6 * row.TimeS } }).TrackAsync();

        Assert.Contains("Set 'synchronisation: aps'", Assert.Single(run.Summary.Warnings));
        Assert.InRange(run.MeanErrorM, 0, 0.04);
    }

    [Theory]
    [InlineData("aps.4.orientation_deg.yaw", "78", "its azimuths are all -12.")]
    [InlineData("aps.4.orientation_deg.pitch", "-12", "its polar angles are all -1")]
    [InlineData("aps.4.delay_offset_s", "5e-9", "its ranges are all -1.")]
    [InlineData("aps.4.position_m", "[11.5, -1, 3]", "it measures as if it stood [-1.")]
    public async Task One_aps_mistake_is_named_and_no_other_ap_is_blamed(string key, string value, string finding)
    {
        Tracked run = await Panels.TrackAsync(key, value);

        Assert.True(run.Warnings.Contains($"AP 'a4' has hardly ever agreed with the other APs: {finding}", StringComparison.Ordinal), run.Warnings);
        Assert.All(run.Summary.Warnings, warning => Assert.StartsWith("AP 'a4'", warning));
        Assert.InRange(run.MeanErrorM, 0, 0.04);
    }

    [Fact]
    public async Task An_ap_that_is_always_blocked_is_not_said_to_be_misplaced()
    {
        static Row Block(Row row) => row.Ap == 4 ? row with { RangeM = row.RangeM + 2 + Math.Sin(row.TimeS) } : row;

        Tracked run = await (Kit.Hall with { Fault = Block }).TrackAsync();

        Assert.DoesNotContain("position_m", run.Warnings);
        Assert.InRange(run.MeanErrorM, 0, 0.04);
    }

    [Theory]
    [InlineData(6, true)]
    [InlineData(2.8, false)]
    public async Task Anchors_in_a_plane_have_two_solutions_if_the_area_reaches_past_them(double heightM, bool isAmbiguous)
    {
        Vec3[] plane = [new(0, 0, 2.8), new(0, 8, 2.8), new(5, 0, 2.8), new(5, 8, 2.8), new(10, 0, 2.8), new(10, 8, 2.8)];
        var kit = new Kit(new(default, new(10, 8, heightM)), plane) { DurationS = 10, Route = timeS => new(3 + 0.3 * timeS, 4, 1) };

        Tracked run = await kit.TrackAsync();

        Assert.Equal(isAmbiguous, run.Warnings.Contains("Two solutions", StringComparison.Ordinal));
        Assert.InRange(run.Covered, 0.95, 1);
        Assert.InRange(run.Inside, 0.95, 1);
        Assert.Equal(isAmbiguous, (run with { Kit = kit with { Route = timeS => kit.UeAt(timeS) with { Z = 4.6 } } }).Inside > 0.95);
    }

    [Fact]
    public async Task A_ue_at_the_anchors_own_height_is_tracked_with_a_wide_height()
    {
        var kit = new Kit(new(default, new(20, 14, 6)), Kit.Hall.ApsM) { DurationS = 10, Route = timeS => new(5 + 0.5 * timeS, 6, 3) };

        Tracked run = await kit.TrackAsync();

        Assert.InRange(run.Covered, 0.95, 1);
        Assert.InRange(run.Inside, 0.95, 1);
    }

    [Fact]
    public async Task Anchors_on_a_line_leave_a_ring()
    {
        Tracked run = await new Kit(Any.Room, [new(0, 3, 2), new(3, 3, 2), new(5, 3, 2), new(8, 3, 2)]) { DurationS = 5 }.TrackAsync();

        Assert.Contains("a whole ring", run.Warnings);
        Assert.Equal(0, run.Covered);
    }

    [Fact]
    public async Task Ranges_under_synchronisation_none_are_said_to_be_left_out()
    {
        Tracked run = await (Kit.Hall with { DurationS = 6, PollShare = 1 }).TrackAsync("synchronisation", "none");

        Assert.Contains("leaves out the delays", Assert.Single(run.Summary.Warnings));
    }

    [Fact]
    public async Task Two_ranges_in_three_dimensions_are_too_few()
    {
        Tracked run = await new Kit(Any.Room, [new(0, 0, 2), new(8, 0, 1)]) { DurationS = 5 }.TrackAsync();

        Assert.Contains("the APs give 2 a round, and there are 3 unknowns", run.Warnings);
        Assert.Equal(0, run.Covered);
    }

    [Fact]
    public async Task One_row_of_ports_puts_the_ue_in_front_of_it()
    {
        const string Row = "{ports: [{position_m: [0, -0.013, 0], polarisation: v}, {position_m: [0, 0.013, 0], polarisation: v}]}";
        var kit = new Kit(new(new(0, 0, 1), new(6, 5, 1)), [new(3, 2, 1)])
        {
            AzimuthStdDeg = 1,
            PolarStdDeg = 1,
            TurnsDeg = [new(90, 0, 0)],
            DurationS = 5,
            Route = timeS => new(1.5 + 0.3 * timeS, 3, 1),
        };

        Tracked run = await kit.TrackAsync("carrier_hz", "5.6e9", "arrays.row", Row, "aps.0.array", "row");

        Assert.InRange(run.Covered, 0.9, 1);
        Assert.InRange(run.MeanErrorM, 0, 0.15);
    }
}
