using System.Text.Json.Nodes;
using static System.FormattableString;

namespace DMimo.Tests.Tracking;

/// <summary>What the command line chooses and shows of the tracking.</summary>
public sealed class RunOutputTests : IDisposable
{
    private static readonly Kit Short = Kit.Hall with { DurationS = 5 };

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("", "direct")]
    [InlineData("tracker: {coast_s: 1, acceleration_noise: [1]}", "direct")]
    [InlineData("tracker: {clutter_rate: 2}", "gm-phd")]
    [InlineData("fusion: {lasting_share: 0.2}", "gm-phd")]
    [InlineData("fusion: {separation_m: 0.1}\ntracker: direct", "direct")]
    public async Task A_profile_that_names_no_tracker_gets_the_one_in_which_its_keys_take_effect(string keys, string tracker)
    {
        await RunAsync(Short, keys);

        Assert.Equal(tracker, (string)Dmimo.Summary(_folder["out"])["profile"]["tracker"]["plugin"]);
    }

    [Theory]
    [InlineData("1", 0)]
    [InlineData("5", 1)]
    public async Task The_gate_can_be_set_and_the_error_over_all_steps_is_given_too(string gate, double covered)
    {
        string truth = _folder.Write("truth.csv", "time_s,ue,x_m,y_m,z_m\n" + string.Concat(
            from step in Enumerable.Range(2, 48)
            let placeM = Short.UeAt(0.1 * step)
            select Invariant($"{0.1 * step},1,{placeM.X},{placeM.Y - 3},1\n")));

        ToolResult result = await RunAsync(Short, "", "--truth", truth, "--gate", gate);

        JsonNode errors = Dmimo.Summary(_folder["out"])["errors"];
        Assert.Equal(covered, (double)errors["covered"]);
        Assert.Equal(3, (double)errors["ungated_mean_error_m"], 0.03);
        Assert.Matches($@"within {gate} m \(--gate\)\. Over all steps with a track, the mean error is (2\.9|3\.0)", result.Output + result.Error);
    }

    [Fact]
    public async Task Estimates_reach_the_summary_and_the_report()
    {
        await RunAsync(Short with { Fault = row => row with { RangeM = row.RangeM + 0.6 } }, "");

        JsonNode bias = Dmimo.Summary(_folder["out"])["estimates"].AsArray().Single(estimate => (string)estimate["name"] == "shared_bias_s");
        Assert.Equal(0.6 / Physics.LightSpeedMPerS, (double)bias["value"], 1e-10);
        Assert.Matches(@"Track 1</th><td>(1\.9\d|2\.0\d|2)e-09 ± ", File.ReadAllText(_folder["out/report.html"]));
    }

    [Fact]
    public async Task Replaying_paths_that_came_with_likelihoods_says_what_is_lost()
    {
        string profile = _folder.Write("narrow.yaml", """
            carrier_hz: 2.44e9
            synchronisation: none
            area: {min_m: [0, 0.5, 1], max_m: [8, 6, 1]}
            arrays: {panel: {panel: {rows: 2, columns: 2}}}
            aps:
              - {id: p1, array: panel, position_m: [1, 0, 1], orientation_deg: {yaw: 70}}
              - {id: p2, array: panel, position_m: [7, 0, 1], orientation_deg: {yaw: 110}}
            source: {plugin: simulator, steps: 15, sample_rate_hz: 2e7, fft_size: 64, tones: 49, ues: [{waypoints_m: [[3, 3, 1]]}]}
            """);
        ToolResult first = await Dmimo.SucceedAsync("run", "--profile", profile, "--out", _folder["first"]);

        ToolResult replay = await Dmimo.SucceedAsync("run", _folder["first/paths.csv"], "--profile", profile, "--set", "source.plugin=paths", "--out", _folder["out"]);

        Assert.DoesNotContain("angular likelihoods", first.Error);
        Assert.Contains("angular likelihoods, which a table does not hold", replay.Error);
    }

    public void Dispose() => _folder.Dispose();

    private Task<ToolResult> RunAsync(Kit kit, string keys, params string[] options) => Dmimo.SucceedAsync(
        ["run", _folder.Write("paths.csv", kit.Table()), "--profile", _folder.Write("profile.yaml", kit.Yaml() + keys), "--out", _folder["out"], .. options]);
}
