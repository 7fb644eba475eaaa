namespace DMimo.Host;

/// <summary>
/// A clock that stands still while this process does: stopped by a signal, in a debugger, or on a frozen virtual machine.
/// Patience with a sender is measured on it, since what the sender delivered meanwhile is still waiting to be read.
/// </summary>
internal sealed class AwakeClock : TimeProvider, IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.05);

    // Ticks that are further apart than this were not merely late.
    private static readonly TimeSpan LongestTick = 5 * Tick;

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly ITimer _ticker;
    private long _seen;
    private long _awake;

    public AwakeClock(TimeProvider time)
    {
        (_time, _seen) = (time, time.GetTimestamp());
        _ticker = time.CreateTimer(_ => GetTimestamp(), null, Tick, Tick);
    }

    public override long TimestampFrequency => _time.TimestampFrequency;

    public override DateTimeOffset GetUtcNow() => _time.GetUtcNow();

    public override long GetTimestamp()
    {
        lock (_lock)
        {
            long now = _time.GetTimestamp();
            _awake += Math.Min(now - _seen, (long)(LongestTick.TotalSeconds * TimestampFrequency));
            _seen = now;
            return _awake;
        }
    }

    /// <summary>A timer that fires once, whatever its period.</summary>
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, () => callback(state));
        alarm.Change(dueTime, period);
        return alarm;
    }

    public void Dispose() => _ticker.Dispose();

    private sealed class Alarm : ITimer
    {
        // The system's timers count whole milliseconds.
        private static readonly TimeSpan Resolution = TimeSpan.FromMilliseconds(1);

        private readonly AwakeClock _clock;
        private readonly Action _ring;
        private readonly ITimer _timer;
        private long _set;
        private TimeSpan _due;

        public Alarm(AwakeClock clock, Action ring)
        {
            (_clock, _ring) = (clock, ring);
            _timer = clock._time.CreateTimer(_ => RingIfDue(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            (_set, _due) = (_clock.GetTimestamp(), dueTime);
            return _timer.Change(dueTime, Timeout.InfiniteTimeSpan);
        }

        public void Dispose() => _timer.Dispose();

        public ValueTask DisposeAsync() => _timer.DisposeAsync();

        private void RingIfDue()
        {
            TimeSpan rest = _due - _clock.GetElapsedTime(_set);
            if (rest < Resolution)
                _ring();
            else
                _timer.Change(rest, Timeout.InfiniteTimeSpan);
        }
    }
}
