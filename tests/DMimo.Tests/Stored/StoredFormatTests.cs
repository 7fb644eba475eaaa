using System.Text.Json.Nodes;
using DMimo.Formats.Results;

namespace DMimo.Tests.Stored;

/// <summary>Each folder beside this file is a simulated campaign as a release stored it. Add one when a format changes, and never rewrite one.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Root = Path.Combine(Dmimo.RepositoryRoot, "tests", "DMimo.Tests", "Stored");

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Root, "formats-*").Select(Path.GetFileName)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_recording_replays_whole_with_its_profile_and_its_calibrated_one(string release)
    {
        string stored = Path.Combine(Root, release);
        foreach (string profile in new[] { "profile.yaml", "calibrated/profile.yaml" })
        {
            await Dmimo.SucceedAsync("run", $"{stored}/walk/recording", "--profile", $"{stored}/{profile}", "--truth", $"{stored}/truth.csv", "--out", _folder["out"], "--no-report");

            Assert.Equal((long)Dmimo.Summary($"{stored}/walk")["ap_snapshots"], (long)Dmimo.Summary(_folder["out"])["ap_snapshots"]);
            AssertTracked();
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_paths_are_tracked_again(string release)
    {
        string stored = Path.Combine(Root, release), site = File.ReadAllText($"{stored}/profile.yaml").Split("source:")[0];

        await Dmimo.SucceedAsync("run", $"{stored}/walk/paths.csv", "--profile", _folder.Write("paths.yaml", site + "source: {plugin: paths}"), "--truth", $"{stored}/truth.csv", "--out", _folder["out"], "--no-report");

        AssertTracked();
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_results_give_a_report(string release)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Root, release, "walk")))
            File.Copy(file, _folder[Path.GetFileName(file)]);

        await Dmimo.SucceedAsync("report", _folder.Root);

        Assert.All(["floor-plan", "error-over-time", "ap-3-p3-over-time"], figure => Assert.Contains("<path", File.ReadAllText(_folder[$"report-figures/{figure}.svg"])));
    }

    [Fact]
    public async Task The_recordings_of_nodes_replay_with_their_steps_over_the_results_of_their_campaign()
    {
        string stored = Path.Combine(Root, "campaign-2");
        foreach (string file in Directory.GetFiles($"{stored}/central"))
            File.Copy(file, _folder[Path.GetFileName(file)]);
        (double TimeS, Track Track)[] live = [.. TracksCsv.Read(_folder["tracks.csv"])];

        await Dmimo.SucceedAsync("run", $"{stored}/nodes", "--profile", $"{stored}/profile.yaml", "--out", _folder.Root, "--steps", "12", "--no-report");

        var replayed = TracksCsv.Read(_folder["tracks.csv"]).ToLookup(row => row.TimeS, row => row.Track.Position.MeanM);
        Assert.NotEmpty(live);
        Assert.All(live, row => Assert.Contains(replayed[row.TimeS], positionM => (positionM - row.Track.Position.MeanM).Length < 0.02));
    }

    [Fact]
    public async Task Folders_of_different_campaigns_and_a_copy_of_a_folder_are_noticed()
    {
        string stored = Path.Combine(Root, "campaign-2");
        foreach ((string from, string to) in new Dictionary<string, string> { ["a"] = "a", ["a/"] = "copy", ["b"] = "b" })
        {
            Directory.CreateDirectory(_folder[$"nodes/{to}/recording"]);
            foreach (string file in Directory.GetFiles($"{stored}/nodes/{from}/recording", "ap*"))
                File.Copy(file, _folder[$"nodes/{to}/recording/{Path.GetFileName(file)}"]);
        }

        foreach (string file in Directory.GetFiles(_folder["nodes/b/recording"], "*.sigmf-meta"))
        {
            JsonNode meta = JsonNode.Parse(File.ReadAllText(file)), placement = meta["global"]["dmimo:placements"][0];
            placement["dmimo:epoch"] = ((DateTime)placement["dmimo:epoch"]).AddSeconds(100);
            File.WriteAllText(file, meta.ToJsonString());
        }

        ToolResult result = await Dmimo.SucceedAsync("run", _folder["nodes"], "--profile", $"{stored}/profile.yaml", "--out", _folder["out"], "--no-report");

        Assert.Contains("began at 0 s, 100 s", result.Error);
        Assert.Matches("copy.*has no step of AP .* that another folder lacks", result.Error);
    }

    private void AssertTracked()
    {
        Assert.InRange((double)Dmimo.Summary(_folder["out"])["errors"]["mean_error_m"], 0, 0.03);
        Assert.InRange((double)Dmimo.Summary(_folder["out"])["errors"]["covered"], 0.8, 1);
    }
}
