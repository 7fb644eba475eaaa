using static System.FormattableString;

namespace DMimo.Distributed;

/// <summary>
/// A step goes on when every node has reported, or a deadline after its first report. An AP without a report has no input in the
/// step, so it counts as not observing. A node that has been silent for a while is not waited for until it is heard again.
/// </summary>
internal sealed class LiveAligner : IAligner
{
    private const int ChoicesBetweenReminders = 20;

    // The time that the first node has to get ready for step 0, and the others to join it.
    private static readonly TimeSpan Lead = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LeastSilence = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(10);

    private readonly Floor _floor;
    private readonly TimeProvider _time;
    private readonly TimeSpan _deadline;
    private readonly DateTimeOffset _epoch;
    private readonly SortedList<long, Gathering> _open = [];
    private readonly HashSet<Seat> _silent = [];
    private readonly HashSet<Seat> _blamed = [];
    private StepStamp? _latest;
    private long? _previousOpened;
    private Choice? _choice;
    private long _choices;

    public LiveAligner(Floor floor, NodeTiming first, TimeSpan deadline)
    {
        (_floor, _time, _deadline) = (floor, floor.Context.Time, deadline);

        // In step with the first node's snapshots, so that those of all nodes on the same trigger fall in the middle of a step.
        DateTimeOffset start = _time.GetUtcNow() + Lead;
        _epoch = first.RateHz > 0 ? first.Sampled.AddSeconds(Math.Ceiling((start - first.Sampled).TotalSeconds * first.RateHz) / first.RateHz) : start;
    }

    public void Greet(Seat seat, Welcome welcome)
    {
        _floor.Post(welcome with { Epoch = _epoch, Deadline = _deadline });
        if (_choice is not null)
            _floor.Post(_choice with { NodeKey = seat.NodeKey });
    }

    public void Choose(Choice choice)
    {
        if (!choice.Active.SameAs(_choice?.Active) || ++_choices % ChoicesBetweenReminders == 0)
            _floor.Post(_choice = choice);
    }

    public Fate Add(Seat seat, Offer offer) => Fate.Malformed;

    public Fate Add(Seat seat, Report report)
    {
        if (seat.HasSent(report))
            return Fate.Duplicate;

        // A step from the future would make the reports of all other nodes late.
        TimeSpan age = _time.GetUtcNow() - report.Sampled;
        if (-age > _deadline / 2)
        {
            _floor.Context.Warn(
                "node-clock-ahead",
                $"The clock of node {seat.Name} is ahead of the central unit's by more than half the deadline, so its reports are not used. Synchronise the clocks.");
            return Fate.Malformed;
        }

        _silent.Remove(seat);
        if (_blamed.Remove(seat))
            _floor.Context.Warn("node-back", Invariant($"Node {seat.Name} is back at {report.TimeS:0.###} s."));
        if (report.Sequence <= _latest?.Sequence || report.TimeS < _latest?.TimeS)
        {
            _floor.Server.Blame("node-late", $"Node {seat.Name} has reported after the deadline, "
                + "and its APs are not observing in such steps. If it goes on, check its clock and its load, or raise --deadline.");
            return Fate.Late;
        }

        long now = _time.GetTimestamp();
        if (!_open.TryGetValue(report.Sequence, out Gathering? step))
            _open[report.Sequence] = step = new(new(report.Sequence, report.TimeS)) { Live = (now - (long)(Math.Max(0, age.TotalSeconds) * _time.TimestampFrequency), now) };
        return step.Add(seat, report) ? Fate.Used : Fate.Duplicate;
    }

    public TimeSpan Advance()
    {
        while (_open.Count > 0)
        {
            Gathering step = _open.GetValueAtIndex(0);
            if (_floor.Seats.Any(seat => !step.Has(seat) && IsAwaited(seat)) && _deadline - _time.GetElapsedTime(_open.Values.Min(open => open.Live!.Value.Opened)) is { Ticks: > 0 } rest)
                return rest;
            _open.RemoveAt(0);
            if (step.Stamp.TimeS < _latest?.TimeS)
                continue;
            (_latest, _previousOpened) = (step.Stamp, step.Live!.Value.Opened);
            _floor.Steps.TryWrite(step);
            foreach (Seat seat in _floor.Seats.Where(seat => !step.Has(seat) && !seat.HasLeft && !IsAwaited(seat)))
                NoteSilence(seat, step.Stamp.TimeS);
        }

        // Silence alone ends nothing, for it may be the server that is away.
        if (!_floor.Seats.Any(seat => seat.HasLeft))
            return Timeout.InfiniteTimeSpan;
        if (_floor.Seats.All(seat => seat.HasLeft || _time.GetElapsedTime(seat.Heard) > LongestAbsence))
            _floor.Steps.TryComplete();
        return LeastSilence;
    }

    // A node that died while the server was away is named once the server no longer explains its silence.
    private void NoteSilence(Seat seat, double timeS)
    {
        _silent.Add(seat);
        if (_blamed.Contains(seat))
            return;
        if (_floor.Server.Blame("node-silent", Invariant($"Node {seat.Name} is silent at {timeS:0.###} s. The others go on without it.")))
            _blamed.Add(seat);
    }

    // Silence is counted up to the latest step's first report, so that slow steps do not look like dead nodes.
    private bool IsAwaited(Seat seat) => !seat.HasLeft && !_silent.Contains(seat)
        && (_previousOpened is not { } opened || _time.GetElapsedTime(seat.Heard, opened) < LeastSilence + _deadline);
}
