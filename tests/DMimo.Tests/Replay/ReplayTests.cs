using DMimo.Host;
using static DMimo.Tests.Replay.SmallCampaign;

namespace DMimo.Tests.Replay;

public sealed class ReplayTests(SmallCampaign campaign) : IDisposable
{
    private readonly TempFolder _folder = campaign.Copy();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0.03, "--tracker", "gm-phd")]
    [InlineData(0.04, "--tracker", "kalman")]
    [InlineData(0.04, "--set", "tracker.motion=random-walk")]
    [InlineData(0.06, "--set", "synchronisation=aps")]
    [InlineData(0.12, "--set", "synchronisation=none")]
    public async Task Rolled_and_ceiling_panels_track_a_ue_from_raw_samples(double mostErrorM, params string[] options)
    {
        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, ["--truth", _folder["truth.csv"], .. options]));

        Assert.DoesNotContain("warning", result.Error);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, mostErrorM);
        Assert.InRange(Error(_folder, "covered"), 28 / 30.0, 1);
        Assert.Equal(0, Error(_folder, "false_per_step"));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(2)]
    public async Task Tracks_depend_on_neither_the_threads_nor_the_truth_nor_later_steps(int activeAps)
    {
        async Task<string> TracksAsync(params string[] options)
        {
            await Dmimo.SucceedAsync(Run(_folder, ["--active-aps", $"{activeAps}", .. options]));
            return File.ReadAllText(_folder["out/tracks.csv"]);
        }

        string alone = await TracksAsync("--threads", "1");

        Assert.InRange(alone.Count(c => c == '\n'), 28, 31);
        Assert.Equal(alone, await TracksAsync("--threads", "7"));
        Assert.Equal(alone, await TracksAsync("--threads", "2", "--truth", _folder["truth.csv"]));
        Assert.StartsWith(await TracksAsync("--steps", "12"), alone);
    }

    [Theory]
    [InlineData("peb-greedy")]
    [InlineData("peb-exhaustive")]
    [InlineData("field-of-view")]
    public async Task The_cap_on_active_aps_holds_from_the_first_step_and_the_others_do_no_work(string selector)
    {
        await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"], "--set", $"selection.plugin={selector}", "--active-aps", "2"));

        string[] active = [.. File.ReadLines(_folder["out/active_aps.csv"]).Skip(1)];
        Assert.All(active.GroupBy(line => line.Split(',')[0]), step => Assert.InRange(step.Count(), 1, 2));
        Assert.Equal(active.Length, (int)Dmimo.Summary(_folder["out"])["ap_snapshots"]);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
    }

    [Fact]
    public async Task Selection_turns_away_from_an_ap_that_is_blocked()
    {
        async Task<int> StepsOfNearestAsync(string blockers)
        {
            await Dmimo.SucceedAsync("run", "--profile", _folder.Write("site.yaml", SiteYaml), "--out", _folder["out"], "--active-aps", "2", "--steps", "25",
                "--set", "source.ues.0.waypoints_m=[[1.8, 1.6, 1.2]]", "--set", $"source.blockers={blockers}");
            return StepsOf(_folder, "p1", "active_aps.csv").Length;
        }

        Assert.InRange(await StepsOfNearestAsync("[]"), 20, 25);
        Assert.InRange(await StepsOfNearestAsync("[{waypoints_m: [[1.1, 1, 0]], radius_m: 0.3, loss_db: 60}]"), 0, 12);
    }

    [Fact]
    public async Task Narrowband_rows_of_ports_along_one_wall_locate_a_ue_in_the_plane_without_a_warning()
    {
        string profile = _folder.Write("rows.yaml", $$$"""
            carrier_hz: 2.44e9
            synchronisation: none
            area: {min_m: [0, 0.5, 1], max_m: [8, 6, 1]}
            arrays: {row: {ports: [{{{string.Join(", ", Enumerable.Range(0, 4).Select(port => $"{{position_m: [0, {6 * port - 9}e-2, 0], polarisation: v}}"))}}}]}}
            aps: [{{{string.Join(", ", Enumerable.Range(0, 3).Select(ap => $"{{id: p{ap}, array: row, position_m: [{1 + 3 * ap}, 0, 1], orientation_deg: {{yaw: 90}}}}"))}}}]
            source: {plugin: simulator, steps: 40, snapshot_rate_hz: 10, sample_rate_hz: 2e7, fft_size: 64, tones: 49, reflections: 0, scatterers: 0, diffuse_db: -50, ues: [{waypoints_m: [[3, 3, 1]]}]}
            """);

        ToolResult result = await Dmimo.SucceedAsync("run", "--profile", profile, "--out", _folder["out"], "--truth", _folder.Write("still.csv", "time_s,ue,x_m,y_m,z_m\n" + string.Concat(Enumerable.Range(0, 5).Select(second => $"{second},1,3,3,1\n"))));

        Assert.DoesNotContain("warning", result.Error);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.1);
    }

    [Fact]
    public async Task Delays_far_outside_the_area_are_found_and_named()
    {
        // The calibration then adds about 100 ns to every delay, which is 30 m.
        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"], "--set", "calibration.reference_delay_s=1.05e-7"));

        Assert.InRange(Error(_folder, "covered"), 0.9, 1);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
        Assert.Contains("constant offsets", result.Error);
    }

    [Fact]
    public async Task Its_own_paths_give_nearly_the_same_tracks_again()
    {
        await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));
        double directM = Error(_folder, "mean_error_m");
        File.Copy(_folder["out/paths.csv"], _folder["paths.csv"]);

        await Dmimo.SucceedAsync("run", _folder["paths.csv"], "--profile", _folder.Write("site.yaml", SiteYaml), "--set", "source.plugin=paths", "--out", _folder["out"], "--truth", _folder["truth.csv"]);

        Near.Relative(directM, Error(_folder, "mean_error_m"), 0.25);
    }

    [Fact]
    public async Task Smoothing_writes_a_row_for_each_row_of_the_tracks()
    {
        await Dmimo.SucceedAsync(Run(_folder, "--smooth"));

        IEnumerable<string> Keys(string file) => File.ReadLines(_folder[file]).Select(line => string.Join(',', line.Split(',')[..2]));
        Assert.Equal(Keys("out/tracks.csv"), Keys("out/smoothed.csv"));
        Assert.NotEqual(File.ReadAllText(_folder["out/tracks.csv"]), File.ReadAllText(_folder["out/smoothed.csv"]));
    }

    [Fact]
    public async Task A_refused_or_cancelled_run_leaves_earlier_results_as_they_were()
    {
        await Dmimo.SucceedAsync(Run(_folder));
        Dictionary<string, string> Results() => Directory.GetFiles(_folder["out"]).ToDictionary(file => file, File.ReadAllText);
        Dictionary<string, string> earlier = Results();
        using var stop = new CancellationTokenSource();
        Profile profile = ProfileDraft.Load(_folder["profile.yaml"], PluginCatalogue.Load()).Resolve();

        await Dmimo.RefuseAsync(Run(_folder, "--set", "source.fft_size=256"));
        RunSummary cancelled = await Pipeline.RunAsync(profile, _folder["meas"], new() { OutputFolder = _folder["out"], Sinks = [new StopAt(5, stop)] }, stop.Token);

        Assert.Equal(earlier, Results());
        Assert.False(cancelled.IsComplete);
        Assert.InRange(cancelled.Steps, 5, 15);
        Assert.Equal(cancelled.Steps, (long)Dmimo.Summary(_folder["out/incomplete"])["steps"]);
    }

    private sealed class StopAt(long sequence, CancellationTokenSource stop) : ISink
    {
        public async ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            if (result.Sequence == sequence)
                await stop.CancelAsync();
        }
    }
}
