using DMimo.Formats.Capture;
using DMimo.Formats.SigMf;
using static System.FormattableString;

namespace DMimo.Host;

/// <summary>The host's side of one receiver: checks its snapshots, gives them their steps, and tells the user when it goes and comes.</summary>
/// <param name="receiver">The receiver.</param>
/// <param name="timeline">The run's steps.</param>
/// <param name="mostLeadS">A number that jumps further ahead than this is taken for a restart.</param>
/// <param name="context">The clock and the warnings.</param>
internal sealed class Link(IReceiver receiver, Timeline timeline, double mostLeadS, StageContext context)
{
    private readonly Dictionary<int, ApState> _aps = receiver.Aps.ToDictionary(ap => ap.Index, _ => new ApState());
    private long? _offset;
    private long? _lastSequence;
    private bool _isFresh = true;

    public IReceiver Receiver => receiver;

    /// <summary>Why the receiver is down, while it is.</summary>
    public string? Outage { get; private set; }

    public bool HasTried { get; private set; }

    private string Who => $"{receiver.Name} (AP {string.Join(", ", receiver.Aps.Select(ap => $"'{ap.Id}'"))})";

    public void Fail(Exception error)
    {
        string reason = error.Message.TrimEnd('.');
        if (Outage is null || (error is InputException && reason != Outage))
            context.Warn(_lastSequence is { } last ? Invariant($"{Who} was lost after {last / timeline.RateHz:0.###} s: {reason}. Trying again.") : $"{Who} is not there yet: {reason}. Trying again.");
        (Outage, _isFresh, HasTried) = (reason, true, true);
    }

    /// <summary>A copy of the snapshot at its step, or null if that step is before the first or the AP has it already.</summary>
    public Arrival? Place(RawSnapshot snapshot)
    {
        ApState ap = Check(snapshot);
        long arrived = context.Time.GetTimestamp(), sampled = arrived - (long)(snapshot.Age.TotalSeconds * context.Time.TimestampFrequency);
        if (_isFresh || snapshot.Number <= ap.Number || timeline.LeadS(snapshot.Number + _offset!.Value, sampled) > mostLeadS)
            Realign(snapshot, sampled);
        long sequence = snapshot.Number + _offset!.Value;
        if (ap.Format is { } before && before.CarrierHz != snapshot.Format.CarrierHz)
            context.Warn(Invariant($"AP '{snapshot.Ap.Id}' was retuned to {snapshot.Format.CarrierHz:0.###} Hz at {sequence / timeline.RateHz:0.###} s, so its calibration is stale."));
        (ap.Number, ap.Format, HasTried) = (snapshot.Number, snapshot.Format, true);
        if (sequence <= ap.Sequence)
            return null;

        timeline.Note(sequence, sampled);
        var input = new RawInput(new(snapshot.Ap, sequence, sequence / timeline.RateHz), snapshot.Format, snapshot.Samples.Length);
        snapshot.Samples.Span.CopyTo(input.Samples);
        var circumstances = new Circumstances(receiver.Name, context.Time.GetUtcNow() - snapshot.Age, snapshot.LossBefore ?? ap.Loss, ap.HasRestarted);
        (ap.Sequence, ap.Loss, ap.HasRestarted, _lastSequence) = (sequence, null, false, Math.Max(sequence, _lastSequence ?? 0));
        return new(input, circumstances, sampled, arrived);
    }

    private void Realign(RawSnapshot snapshot, long sampled)
    {
        _offset = timeline.OffsetFor(snapshot.Number, sampled, receiver.SharesNumbering, _isFresh ? _offset : null, _lastSequence);
        double timeS = (snapshot.Number + _offset.Value) / timeline.RateHz;
        if (_lastSequence is not null)
            context.Warn(Invariant($"{Who} {(_isFresh ? "is back" : "restarted")} at {timeS:0.###} s. Its phase may have changed, so its calibration may be stale."));
        foreach (ApState ap in _aps.Values)
            (ap.Number, ap.Loss, ap.HasRestarted) = (null, Outage ?? (_isFresh ? "not started yet" : "restart"), ap.Sequence >= 0);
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
            if (!timeline.Accepts(format.SnapshotRateHz))
                throw Fault(Invariant($"it makes {format.SnapshotRateHz} snapshots a second, and the other receivers make {timeline.RateHz}"));
            ap.Bytes = (long)type.Bytes * format.Channels * format.SampleCount;
        }

        return snapshot.Samples.Length == ap.Bytes && ap.Bytes <= SigMfLimits.SnapshotBytes && snapshot.Number is > -1L << 60 and < 1L << 60
            ? ap
            : throw Fault($"snapshot {snapshot.Number} has {snapshot.Samples.Length} bytes, where its format has {ap.Bytes} and the limit is {SigMfLimits.SnapshotBytes}");
    }

    private InputException Fault(string problem) => new(receiver.Name, problem, "Check the device and the source's settings.");

    private sealed class ApState
    {
        public long? Number { get; set; }

        public long Sequence { get; set; } = -1;

        public SampleFormat? Format { get; set; }

        public long Bytes { get; set; }

        public string? Loss { get; set; }

        public bool HasRestarted { get; set; }
    }
}
