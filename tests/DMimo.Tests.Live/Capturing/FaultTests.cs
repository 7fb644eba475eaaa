using CsCheck;
using DMimo.Host;
using DMimo.Sounding;
using DMimo.Tests.Live.Rig;
using static DMimo.Tests.Live.Rig.FakeFrontEnd;

namespace DMimo.Tests.Live.Capturing;

/// <summary>Faults of front ends on real sockets, with a fake clock.</summary>
public sealed class FaultTests : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1.0 / RateHz);

    private readonly TempFolder _folder = new();
    private readonly FakeFrontEnd _a = new();
    private readonly FakeFrontEnd _b = new();

    private string Out => _folder["out"];

    private string OneAp => _folder.Write("profile.yaml", Signal.Profile($"{{{Settings}, address: '{_a.Address}', stall_timeout_s: 3600}}", 2, 0));

    public void Dispose()
    {
        _a.Dispose();
        _b.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(true, "reset")]
    [InlineData(false, "sent nothing for 3 s")]
    public async Task The_others_go_on_while_an_AP_is_away_and_it_rejoins(bool resets, string reason)
    {
        var sink = new Collector();
        string profile = _folder.Write("profile.yaml", Signal.Profile($"{{{Settings}, addresses: {{a: '{_a.Address}', b: '{_b.Address}'}}}}", 2, 0, 1));
        using var capture = new ClockedCapture(profile, Out, [], sink: sink);
        await Task.WhenAll(_a.AcceptAsync(), _b.AcceptAsync());
        int number = 0;
        while (number < 5)
        {
            capture.Clock.Advance(Period);
            _a.Send(FrameOf(0, number));
            _b.Send(FrameOf(1, number++));
            await Wait.UntilAsync(() => sink.Results.Count == number);
        }

        _b.Send(FrameOf(1, number).AsSpan(0, 100));
        if (resets)
            _b.Reset();
        while (!_b.IsCalled || number < 25 || sink.Results.Count == 5)
        {
            capture.Clock.Advance(Period);
            _a.Send(FrameOf(0, number++));
            await Wait.UntilAsync(() => capture.Steps >= number);
        }

        int back = number;
        await _b.AcceptAsync();
        while (number < back + 2)
        {
            _b.Send(FrameOf(1, number));
            await Wait.UntilAsync(() => capture.Steps > number);
            _a.Send(FrameOf(0, number++));
        }

        _a.End();
        _b.End();
        await capture.EndAsync();

        Assert.Equal(number, AlignedSequences(0).Length);
        Assert.Equal([0, 1, 2, 3, 4, back, back + 1], AlignedSequences(1));
        (long first, long count, string why) = Assert.Single(new Recorded(Out, 1).Gaps);
        Assert.Equal((5, back - 5), (first, count));
        Assert.Contains(reason, why);
        Assert.Equal(["a"], sink.Results.ElementAt(5).Reports.Select(report => report.Paths.Envelope.Ap.Id));
        Assert.Equal(2, sink.Results.Last().Reports.Count);
        Assert.Matches("'b'.* is back .* calibration may be stale", capture.Warnings);
    }

    [Fact]
    public async Task An_overflow_drops_its_snapshot_and_missing_bytes_never_shift_the_rest()
    {
        using var capture = new ClockedCapture(OneAp, Out, []);
        await _a.AcceptAsync();
        foreach (byte value in FrameOf(0, 0))
            _a.Send([value]);
        _a.Send([.. FrameOf(0, 1, "LOST"), .. FrameOf(0, 2), .. FrameOf(0, 3)[..100], .. FrameOf(0, 3)[104..], .. FrameOf(0, 4)]);
        await capture.TickUntilAsync(() => _a.IsCalled);
        await _a.AcceptAsync();
        int back = (int)Math.Max(5, (capture.Clock.GetUtcNow() - capture.Clock.Start) / Period);
        _a.Send(FrameOf(0, back));
        _a.End();
        (CaptureTally tally, RunSummary summary) = await capture.EndAsync();

        Assert.Equal([0, 2], AlignedSequences(0, 2));
        Assert.Equal(SamplesOf(back), new Recorded(Out).Snapshots[2].Bytes);
        Assert.Equal((1, 1, "overflow"), new Recorded(Out).Gaps[0]);
        Assert.Contains("does not end in GOOD or LOST", new Recorded(Out).Gaps[1].Reason);
        Assert.Equal((tally.Steps - 3, tally.Steps - 3), (tally.Lost[0], summary.Dropped));
    }

    [Fact]
    public async Task A_retune_and_a_restart_are_recorded_and_make_the_calibration_stale()
    {
        using var capture = new ClockedCapture(OneAp, Out, [], isRecordOnly: true);
        await _a.AcceptAsync();
        _a.Send([.. FrameOf(0, 70), .. FrameOf(0, 71, carrierHz: 2.5e9), .. FrameOf(0, 0, carrierHz: 2.5e9)]);
        _a.End();
        await capture.EndAsync();

        Assert.Matches("retuned to 2500000000 Hz at 0.1 s, so its calibration is stale(.|\n)*restarted at 0.3 s", capture.Warnings);
        Assert.Equal([(0, 2.4e9, false), (1, 2.5e9, false), (3, 2.5e9, true)], new Recorded(Out).Captures.Select(part => ((int)part["dmimo:sequence"], (double)part["core:frequency"], (bool)part["dmimo:restarted"])));
    }

    [Fact]
    public async Task Slow_processing_skips_whole_steps_and_the_recording_stays_whole_and_fresh()
    {
        const int Steps = 60;
        var release = new TaskCompletionSource();
        using var capture = new ClockedCapture(OneAp, Out, [], sink: new Collector { Gate = release.Task });
        await _a.AcceptAsync();
        for (int number = 0; number < Steps; number++)
        {
            capture.Clock.Advance(Period);
            _a.Send(FrameOf(0, number));
            await Wait.UntilAsync(() => capture.Steps > number);
        }

        // One second on, the metadata vouch for everything, though nothing has been closed.
        capture.Clock.Advance(TimeSpan.FromSeconds(1));
        await Wait.UntilAsync(() => new Recorded(Out).Count == Steps);
        release.SetResult();
        (_, RunSummary summary) = await capture.StopAsync();

        Assert.Equal(Steps, AlignedSequences(0).Length);
        Assert.InRange(summary.Dropped, 20, Steps - 1);
        Assert.Equal(Steps, summary.Steps + summary.Dropped);
        Assert.Contains("skips whole steps", capture.Warnings);
    }

    [Fact]
    public async Task The_steps_that_wait_for_processing_take_bounded_memory()
    {
        const int Bytes = 16 << 20;
        var ap = new AccessPoint(0, "a", default);
        var format = new SampleFormat { DataType = "ci8", SampleCount = Bytes / 2, SampleRateHz = 1e9, CarrierHz = 1e9, SnapshotRateHz = 1 };
        var backlog = new StepBacklog(new(new(new(default, default), [ap])) { Time = new Microsoft.Extensions.Time.Testing.FakeTimeProvider() });
        for (int step = 0; step < 100; step++)
            backlog.Add(new(step, 0, 0) { Inputs = { new(new(ap, step, step), format, Bytes) } });
        backlog.Complete();
        long[] left = await backlog.ReadAsync(new((_, _) => null, (_, _, _) => { }), TestContext.Current.CancellationToken).Select(step => step.Sequence).ToArrayAsync(TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Range(84, 16).Select(step => (long)step), left);
    }

    [Fact]
    public async Task A_server_that_speaks_something_else_is_named_at_once()
    {
        Task refusal = Dmimo.RefuseAsync(["capture", "--profile", OneAp, "--out", Out], _a.Address, "instead of DMIM");
        await _a.AcceptAsync();
        _a.Send(SamplesOf(0));
        await refusal;
    }

    [Fact]
    public void A_corrupt_header_gives_a_bounded_frame_or_a_clear_error() => Gen.Select(Gen.Int[0, TcpFrame.HeaderBytes - 1], Gen.Byte).Array[1, 6].Sample(changes =>
    {
        byte[] header = FrameOf(0, 0)[..TcpFrame.HeaderBytes];
        foreach ((int at, byte value) in changes)
            header[at] = value;
        Exception error = Record.Exception(() => Assert.InRange(TcpFrame.Parse(header, "front end")?.SampleBytes ?? 1, 1, 64 << 20));
        Assert.True(error is null or InputException, error?.ToString());
    }, seed: "0000000000000", iter: 5000);

    // The steps of an AP's snapshots, each of which must hold the samples that were sent for that step.
    private long[] AlignedSequences(int ap, int most = int.MaxValue)
    {
        (long Sequence, byte[] Bytes)[] snapshots = [.. new Recorded(Out, ap).Snapshots.Take(most)];
        Assert.All(snapshots, snapshot => Assert.Equal(SamplesOf(snapshot.Sequence), snapshot.Bytes));
        return [.. snapshots.Select(snapshot => snapshot.Sequence)];
    }

    private sealed class Collector : ISink
    {
        public System.Collections.Concurrent.ConcurrentQueue<StepResult> Results { get; } = new();

        public Task Gate { get; init; } = Task.CompletedTask;

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            Results.Enqueue(result);
            return new(Gate);
        }
    }
}
