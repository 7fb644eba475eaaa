namespace DMimo.Host;

/// <summary>Says when a capture of a given length is over: when every AP has reached the end, or has had its time to.</summary>
internal sealed class CaptureLimit(double? durationS, long? steps, Timeline timeline, int apCount, AwakeClock clock)
{
    private const double LeastWaitForFirstS = 15;
    private const double GraceS = 2;

    private readonly long _start = clock.GetTimestamp();
    private readonly HashSet<int> _done = [];
    private long? _first;
    private long? _firstDone;
    private long _latest;

    /// <summary>The number of steps, which is known once there is a rate.</summary>
    public long? End => durationS is null ? steps : Math.Min(steps ?? long.MaxValue, (long)Math.Max(1, Math.Ceiling(durationS.Value * timeline.RateHz - 1e-6)));

    public bool IsOver => _first is not { } first
        ? durationS is { } seconds && SecondsSince(_start) > Math.Max(seconds, LeastWaitForFirstS)
        : _done.Count == apCount || (_firstDone is { } done && SecondsSince(done) > GraceS) || (SecondsSince(first) > End / timeline.RateHz && IsSilent);

    /// <summary>Whether nothing has arrived for longer than a working receiver could be held up.</summary>
    public bool IsSilent => _first is not null && SecondsSince(_latest) > GraceS + 1 / timeline.RateHz;

    /// <summary>Whether a snapshot lies within the capture.</summary>
    public bool Admits(Arrival arrival)
    {
        (_first, _latest) = (_first ?? arrival.ArrivedAwake, arrival.ArrivedAwake);
        (AccessPoint ap, long sequence, _) = arrival.Input.Envelope;
        if (sequence + 1 >= End && _done.Add(ap.Index))
            _firstDone ??= arrival.ArrivedAwake;
        return End is not { } end || sequence < end;
    }

    private double SecondsSince(long timestamp) => clock.GetElapsedTime(timestamp).TotalSeconds;
}
