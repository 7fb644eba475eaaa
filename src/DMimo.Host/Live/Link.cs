using DMimo.Formats.SigMf;
using DMimo.Sounding;
using static System.FormattableString;

namespace DMimo.Host;

/// <summary>The host's side of one receiver: checks its snapshots, gives them their steps, and tells the user when it goes and comes.</summary>
internal sealed class Link
{
    private readonly Timeline _timeline;
    private readonly StageContext _context;
    private readonly Action<RawInput, Circumstances, long> _keep;
    private readonly Numbering _numbering;
    private readonly Dictionary<int, ApState> _aps;
    private long? _lastSequence;
    private bool _isFresh = true;

    /// <param name="receiver">The receiver.</param>
    /// <param name="timeline">The run's steps.</param>
    /// <param name="mostLeadS">The longest gap in its numbers that is believed where the clock cannot check it.</param>
    /// <param name="context">The clock and the warnings.</param>
    /// <param name="keep">Takes a copy of each snapshot at its step, with the time stamp of its sampling.</param>
    public Link(IReceiver receiver, Timeline timeline, double mostLeadS, StageContext context, Action<RawInput, Circumstances, long> keep)
    {
        (Receiver, _timeline, _context, _keep) = (receiver, timeline, context, keep);
        _numbering = new(receiver, timeline, mostLeadS, context.Warn, Place);
        _aps = receiver.Aps.ToDictionary(ap => ap.Index, _ => new ApState());
    }

    public IReceiver Receiver { get; }

    /// <summary>Why the receiver is down, while it is.</summary>
    public string? Outage { get; private set; }

    public bool HasTried { get; private set; }

    private string Who => $"{Receiver.Name} (AP {string.Join(", ", Receiver.Aps.Select(ap => $"'{ap.Id}'"))})";

    public void Add(RawSnapshot snapshot)
    {
        Check(snapshot).Format = snapshot.Format;
        HasTried = true;
        long sampled = _context.Time.GetTimestamp() - (long)(snapshot.Age.TotalSeconds * _context.Time.TimestampFrequency);
        _numbering.Add(new(snapshot, sampled, _context.Time.GetUtcNow() - snapshot.Age));
    }

    public void Fail(Exception error)
    {
        End();
        string reason = error.Message.TrimEnd('.');
        if (Outage is null || (error is InputException && reason != Outage))
        {
            _context.Warn(
                "receiver-lost",
                _lastSequence is { } last ? Invariant($"{Who} was lost after {last / _timeline.RateHz:0.###} s: {reason}. Trying again.") : $"{Who} is not there yet: {reason}. Trying again.",
                Receiver.Aps);
        }

        (Outage, _isFresh, HasTried) = (reason, true, true);
    }

    /// <summary>Passes on whatever is still held back.</summary>
    public void End() => _numbering.Disconnect();

    private void Place(Delivery delivery, long sequence, bool hasRestarted)
    {
        RawSnapshot snapshot = delivery.Snapshot;
        ApState ap = _aps[snapshot.Ap.Index];
        double timeS = sequence / _timeline.RateHz;
        if (_isFresh)
            Welcome(timeS);
        if (hasRestarted)
        {
            _context.Warn(
                "receiver-restarted",
                Invariant($"{Receiver.Name} (AP '{snapshot.Ap.Id}') restarted at {timeS:0.###} s. Its phase may have changed, so its calibration may be stale."),
                snapshot.Ap);
            (ap.Loss, ap.HasRestarted) = ("restart", true);
        }

        if (ap.CarrierHz is { } before && before != snapshot.Format.CarrierHz)
        {
            _context.Warn(
                "calibration-stale",
                Invariant($"AP '{snapshot.Ap.Id}' was retuned to {snapshot.Format.CarrierHz:0.###} Hz at {timeS:0.###} s, so its calibration is stale."),
                snapshot.Ap);
        }

        var input = new RawInput(new(snapshot.Ap, sequence, timeS), snapshot.Format, snapshot.Samples.Length);
        snapshot.Samples.Span.CopyTo(input.Samples);
        var circumstances = new Circumstances(Receiver.Name, delivery.Time, snapshot.LossBefore ?? ap.Loss, ap.HasRestarted);
        (ap.CarrierHz, ap.Loss, ap.HasRestarted) = (snapshot.Format.CarrierHz, null, false);
        _lastSequence = Math.Max(sequence, _lastSequence ?? 0);
        _keep(input, circumstances, delivery.Sampled);
    }

    private void Welcome(double timeS)
    {
        if (_lastSequence is not null)
        {
            _context.Warn(
                "receiver-back",
                Invariant($"{Who} is back at {timeS:0.###} s. Its phase may have changed, so its calibration may be stale."),
                Receiver.Aps);
        }

        foreach (ApState ap in _aps.Values)
            (ap.Loss, ap.HasRestarted) = (Outage ?? "not started yet", ap.CarrierHz is not null);
        (Outage, _isFresh) = (null, false);
    }

    private ApState Check(RawSnapshot snapshot)
    {
        SampleFormat format = snapshot.Format;
        if (!_aps.TryGetValue(snapshot.Ap.Index, out ApState? ap))
            throw Fault($"it delivered AP '{snapshot.Ap.Id}', which is not among its own");
        if (format != ap.Format)
        {
            if (SampleType.TryParse(format.DataType) is not { } type || format is not { Channels: > 0, SampleCount: > 0, SampleRateHz: >= 1 and <= 1e12, CarrierHz: >= 0 and <= 1e12, SnapshotRateHz: >= 1e-3 and <= 1e9 } || type.Name != format.DataType)
                throw Fault($"{format} is not a valid format");
            if (ap.Format is { } before && before with { CarrierHz = format.CarrierHz } != format)
                throw Fault($"it changed from {before} to {format}, and one recording can hold only one");
            if (!_timeline.Accepts(format.SnapshotRateHz))
                throw Fault(Invariant($"it makes {format.SnapshotRateHz} snapshots a second, and the other receivers make {_timeline.RateHz}"));
            ap.Bytes = (long)type.Bytes * format.Channels * format.SampleCount;
        }

        return snapshot.Samples.Length == ap.Bytes && ap.Bytes <= SigMfLimits.SnapshotBytes && snapshot.Number is > -1L << 60 and < 1L << 60
            ? ap
            : throw Fault($"snapshot {snapshot.Number} has {snapshot.Samples.Length} bytes, where its format has {ap.Bytes} and the limit is {SigMfLimits.SnapshotBytes}");
    }

    private InputException Fault(string problem) => new(Receiver.Name, problem, "Check the device and the source's settings.");

    private sealed class ApState
    {
        /// <summary>That of the last snapshot that was delivered.</summary>
        public SampleFormat? Format { get; set; }

        /// <summary>That of the last snapshot that got a step.</summary>
        public double? CarrierHz { get; set; }

        public long Bytes { get; set; }

        public string? Loss { get; set; }

        public bool HasRestarted { get; set; }
    }
}
