using static DMimo.Tests.Replay.SmallCampaign;

namespace DMimo.Tests.Replay;

/// <summary>The small campaign as two processes of the sounder write it: p3 and p4 are channels 0 and 1 of the second.</summary>
public sealed class ProcessFolderTests(SmallCampaign campaign) : IDisposable
{
    private const long StartSecond = 1_700_000_000;

    private readonly TempFolder _folder = campaign.Copy();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Two_folders_give_the_tracks_of_one()
    {
        await Dmimo.SucceedAsync(Run(_folder));
        string expected = File.ReadAllText(_folder["out/tracks.csv"]);
        Divide();

        Assert.DoesNotContain("warning", (await Dmimo.SucceedAsync(Run(_folder))).Error);
        Assert.Equal(expected, File.ReadAllText(_folder["out/tracks.csv"]));
        Assert.Contains($"north_{StartSecond}: channels 0, 1", (await Dmimo.SucceedAsync("inspect", _folder["meas"])).Output);
    }

    [Fact]
    public async Task A_process_that_started_later_is_placed_by_the_second_in_its_name()
    {
        Divide(northLateS: 1);

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.DoesNotContain("warning", result.Error);
        Assert.Equal(Enumerable.Range(10, 20), StepsOf(_folder, "p3"));
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
    }

    [Fact]
    public async Task An_overflow_costs_only_its_own_process()
    {
        Divide();
        SounderFiles.Strike(_folder[$"meas/north_{StartSecond}"], SnapshotBytes, readsPerFile: 10, new Overflow(14, 0, 288));

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("AP 'p3', 'p4' are left out of that second", result.Error);
        Assert.Equal(Enumerable.Range(0, 30), StepsOf(_folder, "p1"));
        Assert.Equal([.. Enumerable.Range(0, 10), .. Enumerable.Range(20, 9)], StepsOf(_folder, "p4"));
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
    }

    [Fact]
    public async Task A_missing_folder_is_named_and_the_others_go_on()
    {
        Divide();
        Directory.Delete(_folder[$"meas/north_{StartSecond}"], recursive: true);

        Assert.Contains("no folder north_<start second>", (await Dmimo.SucceedAsync(Run(_folder))).Error);
        Assert.Equal(30, StepsOf(_folder, "p1").Length);
    }

    [Fact]
    public async Task Folders_of_other_campaigns_are_refused()
    {
        Divide();
        Directory.Move(_folder[$"meas/north_{StartSecond}"], _folder[$"meas/north_{StartSecond + 600}"]);
        await Dmimo.RefuseAsync(Run(_folder), "north_", "600 s after", "one campaign");

        _folder.Write($"meas/north_{StartSecond}/rx_ch0_0.dat", "");
        await Dmimo.RefuseAsync(Run(_folder), "several folders fit 'north'");
    }

    [Theory]
    [InlineData("source.folders.p5=north", "source.folders.p5", "no AP 'p5'")]
    [InlineData("source.folders.p3=../north", "source.folders.p3", "within the recording")]
    [InlineData("source.folders.p3=south", "both on channel 0", "source.folders")]
    public async Task A_fault_in_the_folders_names_its_key(string change, params string[] parts)
    {
        Divide();

        await Dmimo.RefuseAsync(Run(_folder, "--set", change), parts);
    }

    [Fact]
    public async Task The_profile_of_the_paper_reads_two_folders_of_four_channels()
    {
        string paper = Path.Combine(Dmimo.RepositoryRoot, "hw-profiles", "paper-openucs.yaml");
        await Dmimo.SucceedAsync("simulate", "--profile", paper, "--steps", "4", "--out", _folder["paper"]);
        string[] names = ["rx_ch0_0.dat", "rx_ch1_0.dat", "rx_ch2_0.dat", "rx_ch3_0.dat"];
        Assert.Equal(names, Directory.GetFiles(_folder["paper/meas/south_0"]).Select(Path.GetFileName).Order());
        Assert.Equal(names, Directory.GetFiles(_folder["paper/meas/north_0"]).Select(Path.GetFileName).Order());

        ToolResult result = await Dmimo.SucceedAsync(
            "run", _folder["paper/meas"], "--profile", paper, "--set", $"calibration.recording={_folder["paper/b2b"]}",
            "--out", _folder["out"], "--no-report");

        Assert.DoesNotContain("warning", result.Error);
        Assert.Equal(8, File.ReadLines(_folder["out/paths.csv"]).Skip(1).DistinctBy(line => line.Split(',')[1]).Count());
    }

    private void Divide(int northLateS = 0)
    {
        Divide("meas", StartSecond, northLateS);
        Divide("b2b", StartSecond - 100, northLateS: 0);
        _folder.Write("profile.yaml", File.ReadAllText(_folder["profile.yaml"])
            .Replace("channel: 2", "channel: 0")
            .Replace("channel: 3", "channel: 1")
            .Replace("plugin: openucs", "plugin: openucs\n  folders: {p1: south, p2: south, p3: north, p4: north}"));
    }

    private void Divide(string recording, long startSecond, int northLateS)
    {
        foreach (string file in Directory.GetFiles(_folder[recording]))
        {
            int[] numbers = [.. Path.GetFileNameWithoutExtension(file)["rx_ch".Length..].Split('_').Select(int.Parse)];
            (string name, int lateS) = numbers[0] < 2 ? ("south", 0) : ("north", northLateS);
            string process = Directory.CreateDirectory(_folder[$"{recording}/{name}_{startSecond + lateS}"]).FullName;
            if (numbers[1] >= lateS)
                File.Copy(file, Path.Combine(process, $"rx_ch{numbers[0] % 2}_{numbers[1] - lateS}.dat"));
            File.Delete(file);
        }
    }
}
