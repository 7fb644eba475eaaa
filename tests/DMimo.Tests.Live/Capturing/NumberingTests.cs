using DMimo.Host;
using DMimo.Tests.Live.Rig;
using static DMimo.Tests.Live.Rig.FakeFrontEnd;

namespace DMimo.Tests.Live.Capturing;

/// <summary>A front end whose counter is wrong, on a real socket. Each frame holds the samples of the step that it was really taken at.</summary>
public sealed class NumberingTests : IDisposable
{
    private const int Steps = 40;
    private const int First = 500;
    private const int Fault = 20;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1.0 / RateHz);

    private readonly TempFolder _folder = new();
    private readonly FakeFrontEnd _frontEnd = new();

    private string Out => _folder["out"];

    public static TheoryData<long, int, int, int> Faults => new()
    {
        // By how much the numbers are wrong, from which step, for how many steps, and on how many of the two channels.
        { 1024, Fault, 1, 1 }, { 1024, Fault, 1, 2 }, { 3, Fault, 1, 1 }, { 3, Fault, 1, 2 }, { 1L << 40, Fault, 1, 2 },
        { -1, Fault, 1, 1 }, { -1, Fault, 1, 2 }, { -7, Fault, 1, 2 }, { -512, Fault, 1, 1 }, { -512, Fault, 1, 2 },
        { 1024, Fault, Steps, 1 }, { 1024, Fault, Steps, 2 }, { 16, Fault, Steps, 2 }, { 1024, Fault, 3, 1 }, { 1024, Fault, 3, 2 },
        { 1024, 0, 1, 1 }, { 1024, 0, 1, 2 }, { 1024, Steps - 1, 1, 2 }, { -512, Fault, Steps, 1 },
    };

    public void Dispose()
    {
        _frontEnd.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Wrong_numbers_move_no_time_and_lose_no_snapshot(long error, int from, int count, int channels)
    {
        long NumberOf(int channel, int step) => First + step + (channel < channels && step >= from && step < from + count ? error : 0);
        (CaptureTally tally, string warnings) = await CaptureAsync((channel, step) => Frame(channel, NumberOf(channel, step), step));

        AssertSteps(Enumerable.Range(0, Steps));
        Assert.Equal([0, 0], tally.Lost);
        Assert.Matches("AP 'a'.*(Check the sender's counter|restarted)", warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Frames_that_are_sent_again_are_left_out(int again)
    {
        byte[] FramesOf(int channel, int step) =>
            [.. Enumerable.Range(step - again, again + 1).Where(sent => sent == step || step == Fault).SelectMany(sent => Frame(channel, First + sent, sent))];
        (_, string warnings) = await CaptureAsync(FramesOf);

        AssertSteps(Enumerable.Range(0, Steps));
        Assert.Contains("left out", warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public async Task A_gap_that_the_clock_bears_out_is_a_loss(int lost)
    {
        bool IsSent(int step) => step < Fault || step >= Fault + lost;
        (CaptureTally tally, string warnings) = await CaptureAsync((channel, step) => IsSent(step) ? Frame(channel, First + step, step) : []);

        AssertSteps(Enumerable.Range(0, Steps).Where(IsSent));
        Assert.Equal([lost, lost], tally.Lost);
        Assert.DoesNotContain("counter", warnings);
    }

    [Fact]
    public async Task After_a_pause_the_waiting_frames_are_read_and_the_senders_gap_is_believed()
    {
        using ClockedCapture capture = await StartAsync(stallS: 3);
        await SendAsync(capture, Enumerable.Range(0, 10));

        // No timer runs meanwhile. The sender's buffer takes three steps, and it drops the rest.
        capture.Clock.Advance(100 * Period);
        _frontEnd.Send([.. Enumerable.Range(10, 3).SelectMany(BothChannels)]);
        await SendAsync(capture, [110, 111, 112]);
        _frontEnd.End();
        await capture.EndAsync();

        AssertSteps([.. Enumerable.Range(0, 13), 110, 111, 112]);
        Assert.DoesNotMatch("sent nothing|silent|counter", capture.Warnings);
    }

    [Theory]
    [InlineData(5.0)]
    [InlineData(null)]
    public async Task What_a_dead_sender_owes_is_counted_and_marked(double? durationS)
    {
        using ClockedCapture capture = await StartAsync(stallS: 3, durationS);
        await SendAsync(capture, Enumerable.Range(0, 10));
        _frontEnd.Dispose();
        await Wait.UntilAsync(() => capture.Warnings.Contains("was lost", StringComparison.Ordinal));
        await Wait.UntilAsync(() => capture.Processed == 10);
        for (int step = 10; step <= 50; step++)
            capture.Clock.Advance(Period);
        if (durationS is not null)
            await capture.TickUntilAsync(() => capture.HasEnded);
        (CaptureTally tally, RunSummary summary) = await capture.StopAsync();

        Assert.Equal([40, 40], tally.Lost);
        Assert.Equal(40, summary.Dropped);
        Assert.Equal((10, 40), (new Recorded(Out).Gaps.Single().First, new Recorded(Out).Gaps.Single().Count));
        Assert.Contains("Nothing arrived after 1 s", capture.Warnings);
    }

    private static byte[] Frame(int channel, long number, int step) => [.. FrameOf(channel, number)[..56], .. SamplesOf(step), .. "GOOD"u8];

    private static byte[] BothChannels(int step) => [.. Frame(0, First + step, step), .. Frame(1, First + step, step)];

    private async Task<ClockedCapture> StartAsync(double stallS, double? durationS = null)
    {
        string profile = _folder.Write("profile.yaml", Signal.Profile($"{{{Settings}, address: '{_frontEnd.Address}', stall_timeout_s: {stallS}}}", 2, 0, 1));
        var capture = new ClockedCapture(profile, Out, [], durationS: durationS);
        await _frontEnd.AcceptAsync();
        return capture;
    }

    private async Task<(CaptureTally Tally, string Warnings)> CaptureAsync(Func<int, int, byte[]> framesOf)
    {
        using ClockedCapture capture = await StartAsync(stallS: 3600);
        for (int step = 0; step < Steps; step++)
            await SendAsync(capture, step, [.. framesOf(0, step), .. framesOf(1, step)]);
        _frontEnd.End();
        return ((await capture.EndAsync()).Tally, capture.Warnings);
    }

    private async Task SendAsync(ClockedCapture capture, IEnumerable<int> steps)
    {
        foreach (int step in steps)
            await SendAsync(capture, step, BothChannels(step));
    }

    // A frame on a channel without an AP gives a warning, which shows that all before it have been read.
    private async Task SendAsync(ClockedCapture capture, int step, byte[] frames)
    {
        capture.Clock.Advance(Period);
        _frontEnd.Send([.. frames, .. FrameOf(1000 + step, 0)]);
        await Wait.UntilAsync(() => capture.Warnings.Contains($"channel {1000 + step},", StringComparison.Ordinal));
    }

    private void AssertSteps(IEnumerable<int> steps)
    {
        foreach (int ap in new[] { 0, 1 })
        {
            (long Sequence, byte[] Bytes)[] snapshots = new Recorded(Out, ap).Snapshots;
            Assert.Equal(steps.Select(step => (long)step), snapshots.Select(snapshot => snapshot.Sequence));
            Assert.All(snapshots, snapshot => Assert.Equal(SamplesOf(snapshot.Sequence), snapshot.Bytes));
        }
    }
}
