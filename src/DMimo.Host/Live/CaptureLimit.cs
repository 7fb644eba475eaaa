namespace DMimo.Host;

/// <summary>Says when a capture of a given length is over: when every AP has reached the end, or has had its time to.</summary>
internal sealed class CaptureLimit(double? durationS, long? steps, Timeline timeline, StageContext context)
{
    private const double LeastWaitForFirstS = 15;
    private const double GraceS = 2;

    private readonly long _start = context.Time.GetTimestamp();
    private readonly HashSet<int> _done = [];
    private long? _first;
    private long? _firstDone;
    private long _latest;

    /// <summary>The number of steps, which is known once there is a rate.</summary>
    public long? End => durationS is null ? steps : Math.Min(steps ?? long.MaxValue, (long)Math.Max(1, Math.Ceiling(durationS.Value * timeline.RateHz - 1e-6)));

    public bool IsOver => _first is not { } first
        ? durationS is { } seconds && SecondsSince(_start) > Math.Max(seconds, LeastWaitForFirstS)
        : _done.Count == context.Site.Aps.Count || (_firstDone is { } done && SecondsSince(done) > GraceS) || (SecondsSince(first) > End / timeline.RateHz && SecondsSince(_latest) > GraceS);

    /// <summary>Whether a snapshot lies within the capture.</summary>
    public bool Admits(Arrival arrival)
    {
        (_first, _latest) = (_first ?? arrival.Arrived, arrival.Arrived);
        (AccessPoint ap, long sequence, _) = arrival.Input.Envelope;
        if (sequence + 1 >= End && _done.Add(ap.Index))
            _firstDone ??= arrival.Arrived;
        return End is not { } end || sequence < end;
    }

    private double SecondsSince(long timestamp) => context.Time.GetElapsedTime(timestamp).TotalSeconds;
}
