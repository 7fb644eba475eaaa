using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>One pass of a node through its recording, at the orders of one central unit.</summary>
internal sealed class ReplayNode(NodeLink link, NodeLanes lanes, string recording, RunOptions options) : IAsyncDisposable
{
    private const int StepsBetweenOffers = Offer.Window / 4;

    private readonly Queue<SourceStep> _held = [];
    private readonly Queue<IReadOnlyList<Report>> _recent = [];
    private readonly Dictionary<long, Order> _orders = [];
    private IAsyncEnumerator<SourceStep>? _steps;
    private bool _hasEnded;
    private long _nextOrder;

    public long Steps { get; private set; }

    /// <summary>How the campaign ended, or null if another central unit has taken over, which needs a new pass.</summary>
    public async Task<Done?> RunAsync(CancellationToken cancellationToken)
    {
        // Reading comes first, so that a wrong recording is told at once.
        _steps = lanes.ReadAsync(recording, cancellationToken).GetAsyncEnumerator(cancellationToken);
        await ReadAheadAsync();
        Welcome welcome = await link.JoinAsync(new(IsLive: false), cancellationToken);
        PostOffer(isIdle: false);
        while (link.IsJoined)
        {
            cancellationToken.ThrowIfCancellationRequested();
            switch (_orders.ContainsKey(_nextOrder) ? link.TryReceive() : await link.ReceiveAsync(cancellationToken))
            {
                case Done done:
                    return done;
                case Orders orders:
                    foreach ((int i, Order order) in orders.Items.Index().Where(item => orders.First + item.Index >= _nextOrder))
                        _orders.TryAdd(orders.First + i, order);
                    break;
                case Resend resend:
                    foreach (Report report in _recent.SelectMany(parts => parts).Where(report => report.Sequence >= resend.Sequence))
                        link.Post(report);
                    break;
                case null when _orders.Remove(_nextOrder, out Order order):
                    await CarryOutAsync(order, welcome);
                    break;
                case null when link.IsJoined:
                    PostOffer(isIdle: true);
                    break;
            }
        }

        return null;
    }

    public async ValueTask DisposeAsync()
    {
        while (_held.TryDequeue(out SourceStep? step))
            NodeLanes.Discard(step);
        if (_steps is not null)
            await _steps.DisposeAsync();
    }

    private async Task CarryOutAsync(Order order, Welcome welcome)
    {
        _nextOrder++;
        if (!_held.TryPeek(out SourceStep? step) || step.TimeS > order.TimeS)
            return;
        if (step.TimeS < order.TimeS)
            throw new InputException(recording, FormattableString.Invariant($"it has a step at {step.TimeS} s, which the node before it in this campaign had not"), "Give it the same recording, or restart the central unit.");

        // A node that has restarted works on the steps that were reported too, to bring its stages to where they were.
        IReadOnlyList<Report> parts = lanes.Work(_held.Dequeue(), new(order.Sequence, order.TimeS, DateTimeOffset.UnixEpoch, []), slot => order.Active.Contains(welcome.Indices[slot]));
        foreach (Report part in order.Sequence >= welcome.FirstWanted ? parts : [])
            link.Post(part);
        _recent.Enqueue(parts);
        if (_recent.Count > Offer.Window)
            _recent.Dequeue();
        options.OnProgress(++Steps, step.Progress);
        bool hadEnded = _hasEnded;
        await ReadAheadAsync();
        if (Steps % StepsBetweenOffers == 0 || _hasEnded != hadEnded)
            PostOffer(isIdle: false);
    }

    private async Task ReadAheadAsync()
    {
        while (!_hasEnded && _held.Count < Offer.Window)
        {
            _hasEnded = Steps + _held.Count == options.Steps || !await _steps!.MoveNextAsync();
            if (!_hasEnded)
                _held.Enqueue(_steps!.Current);
        }
    }

    private void PostOffer(bool isIdle) => link.Post(new Offer(_nextOrder, Steps, [.. _held.Select(step => new StepStamp(step.Sequence, step.TimeS, step.Progress))], _hasEnded, isIdle));
}
