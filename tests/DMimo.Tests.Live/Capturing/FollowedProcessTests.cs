using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Capturing;

/// <summary>Four seconds of the scene from two processes of the sounder, each with channels 0 and 1.</summary>
public sealed class FollowedProcessTests(Scene scene) : IDisposable
{
    private const int Rate = 10;
    private const int Seconds = 4;
    private const long StartSecond = 1_700_000_000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, 256, 38)]
    [InlineData(0, 77, 38)]
    [InlineData(300, 40, 37)]
    public async Task After_an_overflow_the_captured_snapshots_are_those_that_were_sampled(
        int samplesBefore, int lostSamples, int lastWhole)
    {
        byte[][][] sampled = await SimulateAsync();
        SounderFiles.Strike(_folder["meas/north_0"], Scene.SnapshotBytes, Rate, new Overflow(14, samplesBefore, lostSamples));

        string warnings = await CaptureAsync(northLateS: 0);

        Assert.Contains("AP 'p3', 'p4' are left out of that second. Later times are uncertain", warnings);
        Assert.DoesNotContain("counter", warnings);
        IEnumerable<int> kept = Enumerable.Range(0, lastWhole + 1).Where(step => step / Rate != 1);
        for (int ap = 0; ap < Scene.Aps; ap++)
        {
            var recorded = new Recorded(_folder["out"], ap);
            Assert.All(recorded.Snapshots, snapshot => Assert.Equal(sampled[ap][snapshot.Sequence], snapshot.Bytes));
            Assert.Equal(ap < 2 ? Enumerable.Range(0, Seconds * Rate) : kept, StepsOf(recorded));
            Assert.Equal(ap < 2 ? [] : [(Rate, Rate, "a short or missing file")], recorded.Gaps.Take(1));
        }
    }

    [Fact]
    public async Task A_process_that_starts_later_joins_at_the_second_in_its_name()
    {
        byte[][][] sampled = await SimulateAsync();

        string warnings = await CaptureAsync(northLateS: 1);

        // The host notes the second that the two APs lack. No file or folder is at fault.
        Assert.Contains("AP 'p4' lost 10 of 40 snapshots.", warnings);
        Assert.All(warnings.Split('\n'), warning => Assert.Matches("^AP 'p[34]' ", warning));
        var recorded = new Recorded(_folder["out"], 3);
        Assert.Equal(Enumerable.Range(Rate, 3 * Rate), StepsOf(recorded));
        Assert.All(recorded.Snapshots, snapshot => Assert.Equal(sampled[3][snapshot.Sequence], snapshot.Bytes));
    }

    private static IEnumerable<int> StepsOf(Recorded recorded) => recorded.Snapshots.Select(snapshot => (int)snapshot.Sequence);

    private static string NameOf(int ap) => ap < 2 ? "south" : "north";

    // Gives each AP's snapshots.
    private async Task<byte[][][]> SimulateAsync()
    {
        string site = File.ReadAllText(scene.Simulating) + "\n  folders: {p1: south, p2: south, p3: north, p4: north}\n";
        site = site.Replace("id: p3,", "id: p3, channel: 0,").Replace("id: p4,", "id: p4, channel: 1,");
        await Dmimo.SucceedAsync(
            "simulate", "--profile", _folder.Write("site.yaml", site), "--steps", $"{Seconds * Rate}", "--out", _folder.Root);
        return [.. Enumerable.Range(0, Scene.Aps).Select(SnapshotsOf)];

        byte[][] SnapshotsOf(int ap) =>
            [.. Enumerable.Range(0, Seconds).SelectMany(second => File.ReadAllBytes(FileOf(ap, second))).Chunk(Scene.SnapshotBytes)];
    }

    private string FileOf(int ap, int second) => _folder[$"meas/{NameOf(ap)}_0/rx_ch{ap % 2}_{second}.dat"];

    // Gives the warnings. Each file is filled at the end of its second, by the capture's clock.
    private async Task<string> CaptureAsync(int northLateS)
    {
        // The later process is there in good time, whenever the follower happens to look.
        Begin(northLateS, northLateS, firstAp: 2);
        Begin(0, northLateS);
        using var capture = new ClockedCapture(
            _folder["profile.yaml"], _folder["out"], [("source.folder", _folder["sounder"])], isRecordOnly: true);
        DateTimeOffset start = capture.Clock.GetUtcNow();
        for (int second = 0; second < Seconds; second++)
        {
            DateTimeOffset end = start.AddSeconds(second + 1);
            await capture.TickUntilAsync(() => capture.Clock.GetUtcNow() >= end);
            foreach ((int ap, string target) in TargetsOf(second, northLateS))
            {
                File.SetLastWriteTimeUtc(FileOf(ap, second), end.UtcDateTime);
                File.Move(FileOf(ap, second), target, overwrite: true);
            }

            if (second + 1 < Seconds)
                Begin(second + 1, northLateS);
        }

        await capture.TickUntilAsync(() => capture.Steps > (Seconds - 1) * Rate);
        await capture.StopAsync();
        return capture.Warnings;
    }

    private void Begin(int second, int northLateS, int firstAp = 0)
    {
        foreach ((_, string target) in TargetsOf(second, northLateS).Skip(firstAp))
            _folder.Write(target, "");
    }

    private IEnumerable<(int Ap, string Path)> TargetsOf(int second, int northLateS) =>
        from ap in Enumerable.Range(0, Scene.Aps)
        let lateS = ap < 2 ? 0 : northLateS
        where second >= lateS
        select (ap, _folder[$"sounder/{NameOf(ap)}_{StartSecond + lateS}/rx_ch{ap % 2}_{second - lateS}.dat"]);
}
