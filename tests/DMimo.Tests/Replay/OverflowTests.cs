using System.Globalization;
using static DMimo.Tests.Replay.SmallCampaign;

namespace DMimo.Tests.Replay;

public sealed class OverflowTests(SmallCampaign campaign) : IDisposable
{
    private const int SlotSamples = 128;
    private const int SnapshotSamples = SnapshotBytes / 4;
    private const int ReadsPerFile = 10;

    private readonly TempFolder _folder = campaign.Copy();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 32)]
    [InlineData(0, 2 * SlotSamples)]
    [InlineData(0, 8 * SlotSamples)]
    [InlineData(0, SnapshotSamples - 1)]
    [InlineData(0, SnapshotSamples)]
    [InlineData(3 * SlotSamples, 32)]
    [InlineData(1500, 1000)]
    public async Task After_an_overflow_the_alignment_is_found_again(int samplesBefore, int lostSamples)
    {
        Strike("meas", new Overflow(14, samplesBefore, lostSamples));

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("_1.dat holds", result.Error);
        Assert.Contains("Later times are uncertain", result.Error);
        Assert.Contains("used from there on", result.Error);
        Assert.DoesNotContain(15, StepsOf(_folder, "p1"));
        AssertTrackedToTheEnd();
    }

    [Fact]
    public async Task An_overflow_in_the_first_second_is_mended_too()
    {
        Strike("meas", new Overflow(5, 0, 256));

        Assert.Contains("found again", (await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]))).Error);
        AssertTrackedToTheEnd();
    }

    [Fact]
    public async Task A_last_second_that_was_stopped_early_is_realigned_too()
    {
        Strike("meas", new Overflow(14, 0, 288));
        foreach (string file in Directory.GetFiles(_folder["meas"], "*_2.dat"))
            File.WriteAllBytes(file, File.ReadAllBytes(file)[..(8 * SnapshotBytes)]);

        Assert.Contains("found again", (await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]))).Error);
        Assert.Equal([.. Enumerable.Range(0, 10), .. Enumerable.Range(20, 7)], StepsOf(_folder, "p1"));
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.04);
    }

    [Fact]
    public async Task A_process_whose_later_samples_prove_nothing_is_left_out()
    {
        Strike("meas", new Overflow(14, 0, 256));
        var random = new Random(1);
        foreach (string file in Directory.GetFiles(_folder["meas"], "*_2.dat"))
            File.WriteAllBytes(file, random.GetItems<byte>([0, 1, 2, 3], ReadsPerFile * SnapshotBytes));

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder));

        Assert.Contains("does not prove where slots start. AP 'p1', 'p2', 'p3', 'p4' are left out", result.Error);
        Assert.Equal(Enumerable.Range(0, 10), StepsOf(_folder, "p1"));
    }

    [Fact]
    public async Task Slots_lost_before_the_very_first_snapshot_leave_no_known_order_of_the_ports()
    {
        Strike("meas", new Overflow(0, 0, 2 * SlotSamples));

        await Dmimo.RefuseAsync(Run(_folder), "_0.dat", "before the very first snapshot", "Record again");
    }

    [Theory]
    [InlineData(32, 25)]
    [InlineData(2 * SlotSamples, 25)]
    [InlineData(SnapshotSamples, 29)]
    public async Task An_overflow_in_the_last_second_makes_its_times_uncertain(int lostSamples, int mostSteps)
    {
        Strike("meas", new Overflow(25, 0, lostSamples));

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("Times in this last second are uncertain", result.Error);
        Assert.InRange(StepsOf(_folder, "p1").Length, 23, mostSteps);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.05);
    }

    [Fact]
    public async Task An_overflow_in_the_calibration_does_not_spoil_it()
    {
        Strike("b2b", new Overflow(6, 0, 32));

        ToolResult result = await Dmimo.SucceedAsync(Run(_folder, "--truth", _folder["truth.csv"]));

        Assert.Contains("the sounder overflowed", result.Error);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.04);
    }

    // A shift by one sample would be 0.6 m in every range.
    private void AssertTrackedToTheEnd()
    {
        string lastTimeS = File.ReadLines(_folder["out/tracks.csv"]).Last().Split(',')[0];
        Assert.InRange(double.Parse(lastTimeS, CultureInfo.InvariantCulture), 2.7, 2.9);
        Assert.InRange(Error(_folder, "mean_error_m"), 0, 0.04);
    }

    private void Strike(string recording, Overflow overflow) =>
        SounderFiles.Strike(_folder[recording], SnapshotBytes, ReadsPerFile, overflow);
}
