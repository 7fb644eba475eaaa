using System.Runtime.CompilerServices;
using System.Threading.Channels;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>The central unit's side of the conversation: takes nodes in, counts and sorts their messages, and yields whole steps. Safe from any thread.</summary>
internal sealed class Hub : IRemoteLanes, IDisposable
{
    // A replay never fills this. A live central unit that is too slow skips the oldest steps.
    private const int MostWaitingSteps = 2048;

    private static readonly TimeSpan LongestLiveWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RollCallInterval = TimeSpan.FromSeconds(0.1);

    private readonly Lock _lock = new();
    private readonly Channel<Gathering> _steps = Channel.CreateBounded<Gathering>(new BoundedChannelOptions(MostWaitingSteps) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly TaskCompletionSource _allHaveLeft = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Choice> _firstChoices = [];
    private readonly Traffic _traffic = new();
    private readonly Roster _roster;
    private readonly MessageCodec _codec;
    private readonly Floor _floor;
    private readonly TimeSpan _deadline;
    private readonly Action<string> _say;
    private readonly ITimer _timer;
    private IAligner? _aligner;
    private NodeWork _work;
    private Done? _done;
    private long? _lastRollCall;

    public Hub(Profile profile, StageContext context, TimeSpan deadline, Action<Message> post, Action<string> say)
    {
        (_roster, _codec, _deadline, _say) = (new(profile), new(profile.Site), deadline, say);
        _floor = new(context, _roster.Seats, message => post(message with { Session = Session }), _steps.Writer);
        _timer = context.Time.CreateTimer(_ => Locked(Advance), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public long Session { get; } = Transports.NewKey();

    public bool IsLive => _aligner is LiveAligner;

    /// <summary>Whether a later central unit has started in the same campaign.</summary>
    public bool IsSuperseded { get; private set; }

    /// <summary>What this unit sends to itself, for <see cref="ServerWatch"/>. No node's knock has a session.</summary>
    public Message Echo => new Knock { Session = Session };

    public bool DoubtsServer
    {
        get
        {
            lock (_lock)
                return _floor.Server.IsInDoubt;
        }
    }

    private TimeProvider Time => _floor.Context.Time;

    public void CallRoll() => Locked(() =>
    {
        if (_lastRollCall is { } last && Time.GetElapsedTime(last) < RollCallInterval)
            return;
        _lastRollCall = Time.GetTimestamp();
        _floor.Post(new RollCall());
    });

    public void Receive(ReadOnlyMemory<byte> bytes)
    {
        (Message? message, string? problem) = (null, null);
        try
        {
            message = _codec.Decode(bytes.Span);
        }
        catch (InvalidDataException error)
        {
            problem = error.Message;
        }

        lock (_lock)
        {
            if (message == Echo)
            {
                _floor.Server.HearEcho();
                return;
            }

            _traffic.Messages++;
            _traffic.Bytes += bytes.Length;
            if (message is null)
            {
                _traffic.Malformed++;
                _floor.Context.Warn("message-ignored", $"A message is ignored, because {problem}.");
                return;
            }

            Sort(message);
            Advance();
        }
    }

    public async IAsyncEnumerable<SourceStep> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (Gathering step in _steps.Reader.ReadAllAsync(cancellationToken))
        {
            Locked(() => _work += step.Work);
            if (step.Live is { Opened: var opened } && _steps.Reader.Count > 0 && Time.GetElapsedTime(opened) > _deadline + LongestLiveWait)
            {
                _floor.Context.Warn(
                    "too-slow",
                    "The central unit is too slow, and skips whole steps. Use --active-aps, or divide the site.");
            }
            else
            {
                yield return step.ToStep();
            }
        }
    }

    /// <summary>Ends the steps after those that are whole, as a failure if one is given.</summary>
    public void End(Exception? failure = null) => _steps.Writer.TryComplete(failure);

    /// <summary>Tells the nodes that the campaign is over. The task completes when all have said that they heard it.</summary>
    public Task DismissAsync(bool hasFailed)
    {
        Locked(() =>
        {
            _floor.Post(_done = new(hasFailed));
            Advance();
        });
        return _allHaveLeft.Task;
    }

    public void Choose(StepResult? latest, IReadOnlyList<AccessPoint> active) => Locked(() =>
    {
        // The choices before any result are as many as the selector's lag.
        var choice = new Choice(_firstChoices.Count + (latest?.Sequence ?? 0), ApSet.Of(active));
        if (latest is null)
            _firstChoices.Add(choice);
        _aligner?.Choose(choice);
        Advance();
    });

    // Nodes that went by an older choice have done their work, so it stands in for the chosen APs that are missing, up to their number.
    public IReadOnlyList<AccessPoint> ActiveIn(SourceStep step, IReadOnlyList<AccessPoint> chosen)
    {
        HashSet<int> asked = [.. chosen.Select(ap => ap.Index)], heard = [.. step.Inputs.Select(input => input.Envelope.Ap.Index)];
        if (heard.IsSubsetOf(asked))
            return chosen;
        IEnumerable<int> byMerit = asked.Union(heard).OrderBy(ap => (!heard.Contains(ap), !asked.Contains(ap), ap));
        return [.. byMerit.Take(chosen.Count).Order().Select(ap => _floor.Context.Site.Aps[ap])];
    }

    public RunSummary Amend(RunSummary summary)
    {
        lock (_lock)
        {
            var seconds = new Dictionary<string, double>(summary.StageCpuS)
            {
                [Stage.Source.Section] = _work.SourceS,
                [Stage.Calibration.Section] = _work.CalibrationS,
                [Stage.Extraction.Section] = _work.ExtractionS,
            };
            return summary with { ApSnapshots = _work.Extracted, StageCpuS = seconds, Transport = _traffic.ToJson(_roster.Seats) };
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Locked(Action work)
    {
        lock (_lock)
            work();
    }

    private void Advance()
    {
        if (_done is null)
            _timer.Change(_aligner?.Advance() ?? Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        else if (_roster.Seats.All(seat => seat.HasLeft))
            _allHaveLeft.TrySetResult();
    }

    private void Sort(Message message)
    {
        Seat? seat = _roster.SeatOf(message.NodeKey);
        if (message is RollCall)
        {
            IsSuperseded |= message.Session != Session;
            if (IsSuperseded)
                End(new InputException("--campaign", "another central unit has taken over this campaign", "Give each central unit a campaign of its own."));
        }
        else if (IsSuperseded)
        {
            _traffic.Stale++;
        }
        else if (message.Session != Session)
        {
            _traffic.Stale += message is Knock ? 0 : 1;
            CallRoll();
        }
        else if (seat is not null && seat.NodeKey != message.NodeKey)
        {
            _traffic.Stale++;
            Dismiss(message.NodeKey);
        }
        else if (message is Hello hello)
        {
            Greet(hello, seat);
        }
        else
        {
            Count(seat is null ? Fate.Malformed : Take(seat, message));
        }
    }

    private void Dismiss(long nodeKey) => _floor.Post(new Refusal("another node has taken over its APs", "Give each AP to one node.") { NodeKey = nodeKey });

    private void Greet(Hello hello, Seat? seat)
    {
        // Once the results stand, a new node is one of the next run, unless it comes back for a seat that is still open.
        if (seat is null && _done is not null && _roster.SeatFor(hello) is not { HasLeft: false })
            return;
        if (seat is null && _roster.Check(hello) is { } refusal)
        {
            _traffic.Refused++;
            _floor.Context.Warn("node-refused", $"Node {Transports.NameOf(hello.Aps)} is refused: {refusal.Problem}.");
            _floor.Post(refusal with { NodeKey = hello.NodeKey });
            return;
        }

        seat ??= Admit(hello);
        seat.Heard = Time.GetTimestamp();
        _aligner!.Greet(seat, new(_roster.IndicesOf(hello), 0, DateTimeOffset.UnixEpoch, default) { NodeKey = hello.NodeKey });
        if (_done is not null)
            _floor.Post(_done);
    }

    private Seat Admit(Hello hello)
    {
        if (_roster.SeatFor(hello) is { } taken)
            Dismiss(taken.NodeKey);
        Seat seat = _roster.Admit(hello);
        if (_aligner is null)
        {
            _aligner = hello.Timing.IsLive ? new LiveAligner(_floor, hello.Timing, _deadline) : new ReplayAligner(_floor);
            _firstChoices.ForEach(_aligner.Choose);
        }

        string[] unserved = [.. _roster.Unserved.Select(ap => ap.Id)];
        _say($"Node {seat.Name} has joined{(seat.Joins > 1 ? " again" : "")}.{(unserved.Length == 0 ? "" : $" {(IsLive ? "No node has" : "Waiting for")} {Transports.NameOf(unserved)}.")}");
        return seat;
    }

    private Fate Take(Seat seat, Message message)
    {
        seat.Heard = Time.GetTimestamp();
        switch (message)
        {
            case Report report when report.Sets.All(set => seat.Has(set.Envelope.Ap)):
                Fate fate = _aligner!.Add(seat, report);
                if (fate is Fate.Used or Fate.Late)
                {
                    _traffic.OutOfOrder += report.Sequence < seat.NewestSequence ? 1 : 0;
                    seat.Remember(report);
                }

                return fate;
            case Offer when _done is not null:
                _floor.Post(_done with { NodeKey = seat.NodeKey });
                return Fate.Used;
            case Offer offer:
                return _aligner!.Add(seat, offer);
            case Note note:
                _floor.Context.Warn(note.Warning.Code, $"Node {seat.Name}: {note.Warning.Text}", note.Warning.Aps);
                return Fate.Used;
            case Bye:
                seat.HasLeft = true;
                return Fate.Used;
            default:
                return Fate.Malformed;
        }
    }

    private void Count(Fate fate)
    {
        _traffic.Duplicates += fate == Fate.Duplicate ? 1 : 0;
        _traffic.Late += fate == Fate.Late ? 1 : 0;
        _traffic.Malformed += fate == Fate.Malformed ? 1 : 0;
    }
}
