namespace DMimo.Distributed;

/// <summary>
/// Waits for every node, however long it takes. Nodes offer the times of their next steps, and the earliest becomes the campaign's
/// next step with the selector's next choice. So steps and choices pair up just as in one process, also where a node lacks a step.
/// </summary>
internal sealed class ReplayAligner(Floor floor) : IAligner
{
    private const int MostOrderBytes = 1 << 17;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Dictionary<Seat, Supply> _supplies = [];
    private readonly Queue<ApSet> _choices = [];
    private readonly List<(Gathering Step, List<Seat> Seats)> _open = [];

    // A node that restarts goes through all of them again, because its stages remember earlier steps.
    private readonly List<Order> _orders = [];
    private long _firstWanted = long.MinValue;
    private int _seatedAps;

    private bool HasAllAps => _seatedAps == floor.Context.Site.Aps.Count;

    public void Greet(Seat seat, Welcome welcome)
    {
        if (_supplies.TryAdd(seat, new()))
            _seatedAps += seat.Aps.Count;
        floor.Post(welcome with { FirstWanted = _firstWanted });
        PostOrders(0, seat.NodeKey);
    }

    public void Choose(Choice choice) => _choices.Enqueue(choice.Active);

    public Fate Add(Seat seat, Report report)
    {
        if (report.Sequence < _firstWanted)
            return Fate.Duplicate;
        if (_open.Find(open => open.Step.Stamp.Sequence == report.Sequence) is not ({ } step, var seats) || !seats.Contains(seat) || report.TimeS != step.Stamp.TimeS)
            return Fate.Malformed;
        return step.Add(seat, report) ? Fate.Used : Fate.Duplicate;
    }

    public Fate Add(Seat seat, Offer offer)
    {
        Supply supply = _supplies[seat];
        if (offer.First < 0 || offer.NextOrder < 0 || offer.NextOrder > _orders.Count || !supply.Take(offer))
        {
            floor.Context.Warn(
                "node-mismatch",
                $"Node {seat.Name} offers steps that do not fit its earlier ones. If it was restarted, give it the same recording, or restart the central unit.");
            return Fate.Malformed;
        }

        if (!offer.IsIdle)
            return Fate.Used;

        // The node has been waiting, so whatever it lacks or has sent in vain was lost on the way.
        long reported = offer.NextOrder > 0 ? _orders[(int)offer.NextOrder - 1].Sequence : long.MinValue;
        if (_open.Find(open => open.Seats.Contains(seat) && !open.Step.Has(seat)).Step is { } lacking && lacking.Stamp.Sequence <= reported)
            floor.Post(new Resend(lacking.Stamp.Sequence) { NodeKey = seat.NodeKey });
        PostOrders((int)offer.NextOrder, seat.NodeKey);
        return Fate.Used;
    }

    public TimeSpan Advance()
    {
        while (_open is [var (step, seats), ..] && seats.TrueForAll(step.Has))
        {
            _open.RemoveAt(0);
            _firstWanted = step.Stamp.Sequence + 1;
            floor.Steps.TryWrite(step);
        }

        int first = _orders.Count;
        while (HasAllAps && _open.Count < Offer.Window && _choices.Count > 0 && _supplies.Values.All(supply => supply.Steps.Count > 0 || supply.HasEnded) && !_supplies.Values.All(supply => supply.IsSpent))
            OrderNext();
        PostOrders(first, 0);
        if (HasAllAps && _open.Count == 0 && _supplies.Values.All(supply => supply.IsSpent))
            floor.Steps.TryComplete();
        foreach (Seat seat in floor.Seats.Where(seat => floor.Context.Time.GetElapsedTime(seat.Heard) > Patience && !_supplies[seat].IsSpent))
            floor.Server.Blame("node-silent", $"Node {seat.Name} has fallen silent. The replay waits for it; start it again if it has died.");
        return Patience;
    }

    private void OrderNext()
    {
        double timeS = _supplies.Values.Where(supply => supply.Steps.Count > 0).Min(supply => supply.Steps.Peek().TimeS);
        List<Seat> seats = [.. floor.Seats.Where(seat => _supplies[seat].Steps.TryPeek(out StepStamp next) && next.TimeS == timeS)];
        StepStamp[] offered = [.. seats.Select(seat => _supplies[seat].Steps.Dequeue())];

        // A node that counts only its own steps has fallen behind the campaign's count.
        long sequence = Math.Max(offered.Max(step => step.Sequence), _orders.Count > 0 ? _orders[^1].Sequence + 1 : long.MinValue);
        ApSet active = _choices.Dequeue();
        _orders.Add(new(sequence, timeS, _orders.Count > 0 && active.SameAs(_orders[^1].Active) ? _orders[^1].Active : active));
        _open.Add((new(new(sequence, timeS, offered.Min(step => step.Progress))), seats));
    }

    private void PostOrders(int first, long nodeKey)
    {
        int count = Math.Min(_orders.Count - first, Math.Max(1, MostOrderBytes / (24 + floor.Context.Site.Aps.Count / 8)));
        if (count > 0)
            floor.Post(new Orders(first, _orders.GetRange(first, count)) { NodeKey = nodeKey });
    }

    /// <summary>The steps that a seat has offered and that are not ordered yet.</summary>
    private sealed class Supply
    {
        private long _known;
        private double _latestTimeS = double.NegativeInfinity;

        public Queue<StepStamp> Steps { get; } = [];

        public bool HasEnded { get; private set; }

        public bool IsSpent => HasEnded && Steps.Count == 0;

        /// <summary>Offers overlap, so only what is new counts. False if that does not follow on from what is known.</summary>
        public bool Take(Offer offer)
        {
            if (offer.First > _known || (offer.IsLast && offer.First + offer.Steps.Count < _known))
                return false;
            StepStamp[] added = [.. offer.Steps.Skip((int)Math.Min(_known - offer.First, offer.Steps.Count))];
            if (added.Where((step, i) => step.TimeS < (i > 0 ? added[i - 1].TimeS : _latestTimeS)).Any())
                return false;
            foreach (StepStamp step in added)
            {
                Steps.Enqueue(step);
                (_known, _latestTimeS) = (_known + 1, step.TimeS);
            }

            HasEnded |= offer.IsLast;
            return true;
        }
    }
}
