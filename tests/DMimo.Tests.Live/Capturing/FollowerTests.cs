using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Capturing;

public sealed class FollowerTests(Scene scene) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Sounder => _folder["sounder"];

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(10, "")]
    [InlineData(7, "rx_ch2_1.dat holds 7 snapshots")]
    [InlineData(-1, "rx_ch2_1.dat is missing")]
    public async Task A_growing_file_is_waited_for_and_one_that_stays_short_is_judged_as_in_a_replay(int snapshotsOfOneFile, string warning)
    {
        using var capture = new ClockedCapture(scene.Profile, Out, [("source.folder", Sounder)], isRecordOnly: true);
        await PassAsync(capture, 1);
        Directory.CreateDirectory(Sounder);
        WriteSecond(0, _ => 10);
        await capture.TickUntilAsync(() => capture.Steps == 10);

        WriteSecond(1, channel => channel == 2 ? Math.Min(snapshotsOfOneFile, 3) : 10);
        await PassAsync(capture, 5);
        Assert.Equal((10, ""), (capture.Steps, capture.Warnings));
        WriteSecond(1, channel => channel == 2 ? snapshotsOfOneFile : 10);
        WriteSecond(2, _ => 5);
        await capture.TickUntilAsync(() => capture.Steps == 20);
        await capture.StopAsync();

        Assert.Equal(Scene.Steps, capture.Steps);
        Assert.Contains(warning, capture.Warnings);
        Assert.Equal(warning.Length == 0 ? [] : [(10, 10, "a short or missing file")], new Recorded(Out, 2).Gaps);
        ToolResult direct = await Dmimo.SucceedAsync("run", Sounder, "--profile", scene.Profile, "--out", _folder["direct"], "--no-report");
        await Dmimo.SucceedAsync("run", Path.Combine(Out, "recording"), "--profile", scene.Profile, "--out", _folder["replay"], "--no-report");
        Assert.Contains(warning, direct.Error);
        Assert.Equal(Scene.TracksIn(_folder["direct"]), Scene.TracksIn(_folder["replay"]));
    }

    private static Task PassAsync(ClockedCapture capture, double seconds)
    {
        DateTimeOffset end = capture.Clock.GetUtcNow().AddSeconds(seconds);
        return capture.TickUntilAsync(() => capture.Clock.GetUtcNow() > end);
    }

    // Appends, as the sounder does. A negative count leaves the file out.
    private void WriteSecond(int second, Func<int, int> snapshotsOf)
    {
        foreach (int channel in Enumerable.Range(0, Scene.Aps).Where(channel => snapshotsOf(channel) >= 0))
        {
            using var file = new FileStream(Path.Combine(Sounder, $"rx_ch{channel}_{second}.dat"), FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
            file.Write(scene.BytesOf(channel, second).AsSpan((int)file.Length..(snapshotsOf(channel) * Scene.SnapshotBytes)));
        }
    }
}
