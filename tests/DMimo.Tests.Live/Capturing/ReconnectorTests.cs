using DMimo.Host;
using DMimo.Tests.Live.Rig;
using Microsoft.Extensions.Time.Testing;

namespace DMimo.Tests.Live.Capturing;

public sealed class ReconnectorTests
{
    [Fact]
    public async Task The_back_off_doubles_up_to_two_seconds_and_starts_afresh_after_a_sound_connection()
    {
        var clock = new Clock();
        int attempts = 0;
        IEnumerable<RawSnapshot> Connect()
        {
            if (++attempts == 8)
            {
                yield return null;
                clock.Advance(TimeSpan.FromMinutes(1));
            }

            throw new IOException("refused");
        }

        Task run = Wait.OnOwnThread(() =>
        {
            new Reconnector(new Scripted(Connect), _ => { }, _ => attempts < 11, clock).Run(TestContext.Current.CancellationToken);
            return 0;
        });
        foreach (double expectedS in new[] { 0.1, 0.2, 0.4, 0.8, 1.6, 2, 2, 0.1, 0.2 })
        {
            TimeSpan delay = default;
            await Wait.UntilAsync(() => clock.Delays.TryDequeue(out delay));
            Assert.Equal(expectedS, delay.TotalSeconds, 6);
            clock.Advance(delay);
        }

        await run.WaitAsync(Wait.Longest, TestContext.Current.CancellationToken);
        Assert.Equal(11, attempts);
    }

    private sealed class Clock : FakeTimeProvider
    {
        public System.Collections.Concurrent.ConcurrentQueue<TimeSpan> Delays { get; } = new();

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            ITimer timer = base.CreateTimer(callback, state, dueTime, period);
            Delays.Enqueue(dueTime);
            return timer;
        }
    }

    private sealed class Scripted(Func<IEnumerable<RawSnapshot>> connect) : IReceiver
    {
        public string Name => "scripted";

        public IReadOnlyList<AccessPoint> Aps => [];

        public TimeSpan StallTimeout => Timeout.InfiniteTimeSpan;

        public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken) => connect();
    }
}
