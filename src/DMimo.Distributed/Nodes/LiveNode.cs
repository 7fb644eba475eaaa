using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>Works on each step as it comes and never waits for the central unit: it goes by the latest choice that has reached it.</summary>
internal sealed class LiveNode(NodeLink link, NodeLanes lanes, ILiveFeed feed, RunOptions options)
{
    private readonly SortedList<long, ApSet> _choices = [];
    private Done? _done;

    public long Steps { get; private set; }

    /// <summary>Serves one central unit after another, until its data end. It returns what the last one said, if that was the end.</summary>
    public async Task<Done?> RunAsync(CancellationToken cancellationToken)
    {
        while (!await ServeAsync(await link.JoinAsync(await feed.StartAsync(cancellationToken), cancellationToken), cancellationToken))
        {
            _choices.Clear();
            _done = null;
        }

        return _done;
    }

    // True if the node's work is over.
    private async Task<bool> ServeAsync(Welcome welcome, CancellationToken cancellationToken)
    {
        await foreach ((SourceStep step, Report heading) in feed.ReadAsync(welcome, cancellationToken))
        {
            ApSet? active = ActiveAt(heading.Sequence);
            if (!link.IsJoined || _done is not null)
            {
                NodeLanes.Discard(step);
                return _done is not null && feed.EndsWithCampaign;
            }

            foreach (Report part in lanes.Work(step, heading, slot => active?.Contains(welcome.Indices[slot]) ?? true))
                link.Post(part);
            options.OnProgress(++Steps, step.Progress);
            if (Steps == options.Steps)
                break;
        }

        return true;
    }

    private ApSet? ActiveAt(long sequence)
    {
        while (link.TryReceive() is { } message)
        {
            _done ??= message as Done;
            if (message is Choice choice)
                _choices[choice.Sequence] = choice.Active;
        }

        while (_choices.Count > 1 && _choices.GetKeyAtIndex(1) <= sequence)
            _choices.RemoveAt(0);
        return _choices.Count > 0 ? _choices.GetValueAtIndex(0) : null;
    }
}
