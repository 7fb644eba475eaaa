using System.Text.Json.Nodes;

namespace DMimo.Tests.Plugins.Commands;

public sealed class CompareTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_combination_has_the_figures_of_the_same_run_made_alone()
    {
        Campaign campaign = Campaigns.Write(_folder["sim"]);
        string[] common = [campaign.Recording, "--profile", campaign.ProfileFile, "--truth", campaign.TruthFile, "--steps", "10"];

        ToolResult result = await Dmimo.SucceedAsync(["compare", .. common, "--vary", "tracker=gm-phd,kalman", "--vary", "extraction.max_paths=1, 4", "--json", "--out", _folder["all"]]);
        await Dmimo.SucceedAsync(["run", .. common, "--tracker", "kalman", "--set", "extraction.max_paths=1", "--no-report", "--out", _folder["alone"]]);

        JsonArray runs = JsonNode.Parse(result.Output)["runs"].AsArray();
        Assert.Equal("tracker=kalman extraction.max_paths=1", (string)runs[2]["variant"]);
        Assert.Equal((double)Dmimo.Summary(_folder["alone"])["errors"]["rmse_m"], (double)runs[2]["rmse_m"]);
        Assert.Equal(4, runs.Select(run => (double)run["rmse_m"]).Distinct().Count());
        Assert.All(runs, run => Assert.True((double)run["processing_s"] > 0));
        Assert.Equal(File.ReadAllText(_folder["alone/tracks.csv"]), File.ReadAllText(_folder["all/3/tracks.csv"]));
        Assert.StartsWith($"3,tracker=kalman extraction.max_paths=1,10,{runs[2]["mean_error_m"]},", File.ReadAllLines(_folder["all/compare.csv"])[3]);
    }

    [Fact]
    public async Task A_profile_that_fails_does_not_stop_the_others()
    {
        string broken = _folder.Write("broken.yaml", File.ReadAllText(Campaigns.SceneFile).Replace("tones: 201", "tones: 999", StringComparison.Ordinal));

        ToolResult result = await Dmimo.RunAsync("compare", "--profile", broken, "--profile", Campaigns.SceneFile, "--steps", "3");

        Assert.Equal(2, result.Status);
        Assert.Matches(@"broken\.yaml +failed", result.Output);
        Assert.Matches(@"scene\.yaml +3 +12 ", result.Output);
        Assert.DoesNotContain("rmse_m", result.Output);
        Assert.Contains("999 tones do not fit", result.Error);
    }

    [Theory]
    [InlineData("tracker", "key=a,b")]
    [InlineData("tracker=", "key=a,b")]
    [InlineData("tracker=kalman,kalmann", "Did you mean 'kalman'?")]
    [InlineData("extraction.max_paths=1,0", "out of range")]
    public async Task A_bad_variant_is_refused_before_anything_runs(string assignment, string message)
    {
        await Dmimo.RefuseAsync(["compare", "--profile", Campaigns.SceneFile, "--vary", assignment, "--out", _folder["out"]], $"--vary {assignment}", message);
        Assert.False(Directory.Exists(_folder["out"]));
    }
}
