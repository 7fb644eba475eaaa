namespace DMimo.Tests.Tracking;

/// <summary>When a track is reported, and under which label, for every built-in tracker.</summary>
public sealed class TrackLifeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Trackers => ["direct", "gm-phd", "kalman"];

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task After_a_long_gap_there_is_no_row_until_the_ue_is_found_again(string tracker)
    {
        // Ten minutes are lost, and the first second after them has one anchor only.
        Kit kit = Kit.Hall with { DurationS = 610, Fault = row => row.TimeS is > 5 and < 605 || (row.TimeS is >= 605 and < 606 && row.Ap > 0) ? null : row };

        Tracked run = await kit.TrackAsync("tracker.plugin", tracker);

        Assert.InRange(run.After(606.5).Covered, 1, 1);
        Assert.All(run.Steps, step => Assert.All(step.Tracks, track => Near.Equal(kit.UeAt(step.TimeS), track.Position.MeanM, 0.3)));
        Assert.All(run.After(605).Steps.Where(step => step.TimeS < 605.95), step => Assert.Empty(step.Tracks));
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task A_track_is_reported_for_coast_s_and_keeps_its_label_while_no_ap_looks(string tracker)
    {
        // An empty row makes a step in which no AP has data.
        Kit kit = Kit.Hall with { DurationS = 8, Fault = row => row.TimeS is > 4.05 and < 5.05 ? row with { RangeM = null } : row };

        Tracked run = await kit.TrackAsync("tracker.plugin", tracker, "tracker.coast_s", "0.3");

        int[] unreported = [.. run.After(1).Steps.Where(step => step.Tracks.Count == 0).Select(step => (int)Math.Round(10 * step.TimeS))];
        Assert.Equal(Enumerable.Range(44, 7), unreported);
        Assert.Single(run.Steps.SelectMany(step => step.Tracks).DistinctBy(track => track.Label));
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public async Task A_random_walk_grows_with_the_steps_that_were_dropped(string tracker)
    {
        // The steps from 2.1 to 2.8 s are dropped, and no AP has data in those at 2.0 and 2.9 s.
        static Row Drop(Row row) => row.TimeS is > 2.05 and < 2.85 ? null : row.TimeS is > 1.95 and < 2.95 ? row with { RangeM = null } : row;

        Tracked run = await (Kit.Hall with { DurationS = 3, Fault = Drop }).TrackAsync("tracker", $"{{plugin: {tracker}, motion: random-walk, step_std_m: 0.2, coast_s: 2}}");

        double[] variancesM2 = [.. run.Steps[^2..].Select(step => step.Tracks[0].Position.CovarianceM2.X.X)];
        Near.Relative(9 * 0.2 * 0.2, variancesM2[1] - variancesM2[0], 0.02);
    }

    [Theory]
    [InlineData("direct")]
    [InlineData("gm-phd")]
    public async Task A_ue_straight_behind_another_is_no_echo(string tracker)
    {
        string profile = _folder.Write("wall.yaml", """
            carrier_hz: 5600000000
            area: {min_m: [0, 0, 0], max_m: [9, 7, 3]}
            arrays: {panel: {panel: {rows: 2, columns: 4}}}
            aps:
              - {id: p1, array: panel, position_m: [1, 0.2, 2.1], orientation_deg: {yaw: 65}}
              - {id: p2, array: panel, position_m: [3.5, 0.2, 1.3], orientation_deg: {yaw: 90}}
              - {id: p3, array: panel, position_m: [6, 0.2, 2.3], orientation_deg: {yaw: 95}}
              - {id: p4, array: panel, position_m: [8, 0.2, 1.5], orientation_deg: {yaw: 115}}
            source:
              plugin: simulator
              fft_size: 128
              tones: 101
              steps: 40
              snapshot_rate_hz: 10
              ues: [{waypoints_m: [[4.5, 2.2, 1.2], [5, 2.2, 1.2]], speed_m_s: 0.1}, {waypoints_m: [[4.5, 4.6, 1.2], [5, 4.6, 1.2]], speed_m_s: 0.1}]
            """);
        await Dmimo.SucceedAsync("simulate", "--profile", profile, "--out", _folder["sim"]);

        await Dmimo.SucceedAsync("run", _folder["sim/meas"], "--profile", _folder["sim/profile.yaml"], "--truth", _folder["sim/truth.csv"], "--tracker", tracker, "--out", _folder["out"]);

        Assert.InRange((double)Dmimo.Summary(_folder["out"])["errors"]["covered"], 0.95, 1);
        Assert.InRange((double)Dmimo.Summary(_folder["out"])["errors"]["false_per_step"], 0, 0.05);
    }

    public void Dispose() => _folder.Dispose();
}
