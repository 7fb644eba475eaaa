namespace DMimo.Tests.Outputs;

public sealed class OverwriteTests : IDisposable
{
    private const string Foreign = "not an earlier result";

    private readonly SmallWalk _walk = new();

    private TempFolder Folder => _walk.Folder;

    private static string Lab => Path.Combine(Dmimo.RepositoryRoot, "hw-profiles", "simulated-lab.yaml");

    public void Dispose() => _walk.Dispose();

    [Fact]
    public async Task A_run_never_overwrites_its_input_under_any_name()
    {
        await Dmimo.SucceedAsync(_walk.Run());
        await _walk.RefuseAndKeepAllAsync(_walk.Run(Folder["out/paths.csv"]), "paths.csv", "is an input", "--out");
        await _walk.RefuseAndKeepAllAsync(_walk.Run(Folder["out/../out/./paths.csv"]), "is an input");
        await _walk.RefuseAndKeepAllAsync(_walk.Run(null, "--truth", Folder["out/tracks.csv"]), "tracks.csv", "is an input");
        await _walk.RefuseAndKeepAllAsync(["batch", Folder["out/paths.csv"], _walk.Paths, "--profile", _walk.Profile, "--out", Folder["many"], "--truth", Folder.Write("many/walk.csv/tracks.csv", "x")], "is an input");

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege there.");
        File.CreateSymbolicLink(Folder["link.csv"], "out/paths.csv");
        await _walk.RefuseAndKeepAllAsync(_walk.Run(Folder["link.csv"]), "is an input");
        Directory.CreateSymbolicLink(Folder["elsewhere"], _walk.Out);
        await Dmimo.RefuseAsync(_walk.Run(Folder["elsewhere/paths.csv"]), "is an input");
    }

    [Theory]
    [InlineData("tracks.csv", "run WALK --profile SITE")]
    [InlineData("summary.json", "run WALK --profile SITE")]
    [InlineData("report.html", "run WALK --profile SITE")]
    [InlineData("report-figures/mine.svg", "run WALK --profile SITE")]
    [InlineData("report-figures", "run WALK --profile SITE")]
    [InlineData("errors.csv", "run WALK --profile SITE --truth TRUTH")]
    [InlineData("smoothed.csv", "run WALK --profile SITE --smooth")]
    [InlineData("results.mat", "run WALK --profile SITE --sink mat")]
    [InlineData("compare.csv", "compare WALK --profile SITE --vary tracker=direct,kalman")]
    [InlineData("2/paths.csv", "compare WALK --profile SITE --vary tracker=direct,kalman")]
    [InlineData("batch.csv", "batch WALK --profile SITE")]
    [InlineData("walk.csv/tracks.csv", "batch WALK --profile SITE")]
    [InlineData("profile.yaml", "calibrate WALK --profile SITE")]
    [InlineData("peb_map.csv", "bound --profile SITE")]
    [InlineData("profile.yaml", "plan --profile LAB --panels 2 --snr-db 20")]
    [InlineData("pattern.svg", "pattern --profile LAB")]
    [InlineData("tilt.csv", "reproduce --only tilt")]
    [InlineData("tracks.csv", "demo")]
    public async Task No_command_overwrites_a_file_of_the_users(string name, string command)
    {
        Folder.Write($"out/{name}", "a week of work\n");
        var files = new Dictionary<string, string> { ["WALK"] = _walk.Paths, ["SITE"] = _walk.Profile, ["TRUTH"] = _walk.Truth, ["LAB"] = Lab };
        await _walk.RefuseAndKeepAllAsync([.. command.Split(' ').Select(word => files.GetValueOrDefault(word, word)), "--out", _walk.Out], Path.GetFileName(name), "--out");
    }

    [Fact]
    public async Task A_single_file_replaces_only_its_own_kind()
    {
        string sounder = Folder.Write("sounder.yaml", File.ReadAllText(Lab));
        string[] waveform = ["waveform", "--profile", sounder, "--out"];
        await _walk.RefuseAndKeepAllAsync(["schema", "--out", _walk.Profile], "site.yaml", "not a schema");
        await _walk.RefuseAndKeepAllAsync([.. waveform, sounder], "is an input");
        await _walk.RefuseAndKeepAllAsync([.. waveform, _walk.Truth], Foreign);
        Folder.Write("rx.sigmf-meta", "{}");
        await _walk.RefuseAndKeepAllAsync([.. waveform, Folder["rx.sigmf-data"]], "rx.sigmf-meta", Foreign);
        Folder.Write("new.schema.json", "{}");
        await _walk.RefuseAndKeepAllAsync(["init", "--out", Folder["new.yaml"]], "new.schema.json");

        foreach (string format in new[] { "cf32", "ci8" })
        {
            await Dmimo.SucceedAsync("schema", "--out", Folder["schema.json"]);
            await Dmimo.SucceedAsync([.. waveform, Folder["tx.bin"], "--format", format]);
        }

        File.Delete(Folder[".dmimo-files"]);
        await Dmimo.SucceedAsync([.. waveform, Folder["tx.bin"], "--format", "ci8", "--periods", "2"]);
        Assert.Equal(2 * 1024 * 2, new FileInfo(Folder["tx.bin"]).Length);
    }

    [Fact]
    public async Task A_result_that_the_user_has_changed_is_the_users()
    {
        await Dmimo.SucceedAsync(_walk.Run(null, "--smooth"));
        File.AppendAllText(Folder["out/smoothed.csv"], "my note\n");
        await Dmimo.SucceedAsync(_walk.Run());
        Assert.EndsWith("my note\n", File.ReadAllText(Folder["out/smoothed.csv"]));

        File.Copy(_walk.Truth, Folder["out/tracks.csv"], overwrite: true);
        await _walk.RefuseAndKeepAllAsync(_walk.Run(), "tracks.csv", "has changed");
    }

    [Theory]
    [InlineData("as it is")]
    [InlineData("version 1")]
    [InlineData("lost")]
    public async Task A_run_without_a_report_removes_the_last_one_and_nothing_else(string ledger)
    {
        await Dmimo.SucceedAsync(_walk.Run(null, "--truth", _walk.Truth));
        Assert.NotEmpty(Directory.GetFiles(Folder["out/report-figures"]));
        if (ledger != "as it is")
            File.Delete(Folder["out/.dmimo-files"]);
        if (ledger == "version 1")
            File.WriteAllLines(Folder["out/.dmimo-files"], Directory.GetFiles(_walk.Out).Select(Path.GetFileName));
        Folder.Write("out/notes.txt", "mine");

        await Dmimo.SucceedAsync(_walk.Run(null, "--no-report"));
        Assert.Equal(
            [".dmimo-files", "active_aps.csv", "notes.txt", "paths.csv", "summary.json", "tracks.csv"],
            Directory.GetFileSystemEntries(_walk.Out).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_results_of_other_commands_are_known_without_a_list()
    {
        string[][] commands =
        [
            ["bound", "--profile", _walk.Profile],
            ["calibrate", _walk.Paths, "--profile", _walk.Profile],
            ["compare", _walk.Paths, "--profile", _walk.Profile, "--vary", "tracker=kalman"],
            ["batch", _walk.Paths, "--profile", _walk.Profile],
            ["simulate", "--profile", Lab, "--steps", "1"],
        ];
        foreach (string[] command in commands)
        {
            await Dmimo.SucceedAsync([.. command, "--out", Folder[command[0]]]);
            await Dmimo.SucceedAsync([.. command, "--out", Folder[command[0]]]);
            File.Delete(Folder[$"{command[0]}/.dmimo-files"]);
            await Dmimo.SucceedAsync([.. command, "--out", Folder[command[0]]]);
        }

        Folder.Write("simulate/meas/rx_ch0_9.dat", "measured");
        await Dmimo.RefuseAsync([.. commands[^1], "--out", Folder["simulate"]], "rx_ch0_9.dat", Foreign);
    }
}
