using static DMimo.Tests.Replay.SmallCampaign;

namespace DMimo.Tests.Replay;

public sealed class DamagedRecordingTests(SmallCampaign campaign) : IDisposable
{
    private readonly TempFolder _folder = campaign.Copy();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(7 * SnapshotBytes)]
    [InlineData(7 * SnapshotBytes + 100)]
    public async Task A_missing_short_or_cut_file_costs_its_ap_that_second_and_no_more(int bytes)
    {
        Shorten("meas/rx_ch1_1.dat", bytes);

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("rx_ch1_1.dat", Assert.Single(Warnings(result)));
        Assert.Equal([.. Enumerable.Range(0, 10), .. Enumerable.Range(20, 10)], StepsOf(_folder, "p2"));
        Assert.Equal(30, StepsOf(_folder, "p1").Length);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.04);
    }

    [Fact]
    public async Task A_second_that_every_channel_lacks_is_dropped_and_later_times_stay_right()
    {
        for (int channel = 0; channel < 4; channel++)
            Shorten($"meas/rx_ch{channel}_1.dat", -1);

        await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Equal((20, 10), ((int)Dmimo.Summary(_folder["out"])["steps"], (int)Dmimo.Summary(_folder["out"])["dropped"]));
        Assert.Equal(29, StepsOf(_folder, "p1").Last());
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.04);
    }

    [Fact]
    public async Task A_last_second_that_ends_early_is_ordinary_in_a_calibration_too()
    {
        for (int channel = 0; channel < 4; channel++)
        {
            Shorten($"meas/rx_ch{channel}_2.dat", 4 * SnapshotBytes);
            Shorten($"b2b/rx_ch{channel}_0.dat", 6 * SnapshotBytes);
        }

        Assert.Empty(Warnings(await Dmimo.SucceedAsync(Run(_folder))));
        Assert.Equal(Enumerable.Range(0, 24), StepsOf(_folder, "p4"));
    }

    [Theory]
    [InlineData("meas")]
    [InlineData("b2b")]
    public async Task An_ap_that_delivers_zeros_is_left_out_with_a_warning(string recording)
    {
        Silence(recording, "rx_ch2_*");

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("'p3'", Assert.Single(Warnings(result)));
        Assert.Empty(StepsOf(_folder, "p3"));
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
    }

    [Theory]
    [InlineData("meas", "no AP has usable data")]
    [InlineData("b2b", "only zeros or noise")]
    public async Task A_recording_of_nothing_but_zeros_is_refused(string recording, string problem)
    {
        Silence(recording, "*");

        await Dmimo.RefuseAsync(Run(_folder), _folder[recording], problem);
    }

    [Theory]
    [InlineData("meas")]
    [InlineData("b2b")]
    public async Task A_missing_recording_is_refused_and_leaves_no_output_folder(string recording)
    {
        Directory.Delete(_folder[recording], recursive: true);

        await Dmimo.RefuseAsync(Run(_folder), _folder[recording]);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    [Theory]
    [InlineData("tones: 101", "tone: 101", "line ", "source.tone", "'tones'")]
    [InlineData("fft_size: 128", "fft_size: many", "line ", "source.fft_size", "many")]
    [InlineData("plugin: openucs", "plugin: openusc", "line ", "'openucs'")]
    [InlineData("tones: 101", "tones: 101\n  slots: 8", "slots", "16 ports")]
    public async Task A_fault_in_the_profile_names_the_file_the_place_and_the_cure(string right, string wrong, params string[] parts)
    {
        _folder.Write("profile.yaml", File.ReadAllText(_folder["profile.yaml"]).Replace(right, wrong));

        await Dmimo.RefuseAsync(Run(_folder), ["profile.yaml", .. parts]);
    }

    [Fact]
    public async Task A_snapshot_of_too_many_values_is_refused_with_its_key() => await Dmimo.RefuseAsync(
        Run(_folder, "--set", "arrays.panel.panel.rows=32", "--set", "arrays.panel.panel.columns=8",
            "--set", "source.fft_size=65536", "--set", "source.tones=40000"),
        "source.tones", "512 ports", "32768 or less");

    private static IEnumerable<string> Warnings(ToolResult result) => result.Error.Split('\n').Where(line => line.StartsWith("warning: ", StringComparison.Ordinal));

    private void Shorten(string file, int bytes)
    {
        if (bytes < 0)
            File.Delete(_folder[file]);
        else
            File.WriteAllBytes(_folder[file], File.ReadAllBytes(_folder[file])[..bytes]);
    }

    private void Silence(string recording, string pattern)
    {
        foreach (string file in Directory.GetFiles(_folder[recording], pattern))
            File.WriteAllBytes(file, new byte[new FileInfo(file).Length]);
    }
}
