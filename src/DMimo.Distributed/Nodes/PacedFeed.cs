using System.Runtime.CompilerServices;

namespace DMimo.Distributed;

/// <summary>Plays a recording as if it had begun at the campaign's epoch, so that a node that comes late joins in the middle.</summary>
internal sealed class PacedFeed(NodeLanes lanes, string recording, TimeProvider time) : ILiveFeed
{
    public bool EndsWithCampaign => true;

    public async Task<NodeTiming> StartAsync(CancellationToken cancellationToken)
    {
        // A wrong recording is told before the node joins.
        await foreach (SourceStep step in lanes.ReadAsync(recording, cancellationToken).Take(1))
            NodeLanes.Discard(step);
        return new(IsLive: true);
    }

    public async IAsyncEnumerable<(SourceStep Step, Report Heading)> ReadAsync(Welcome welcome, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        double? firstS = null;
        await foreach (SourceStep step in lanes.ReadAsync(recording, cancellationToken))
        {
            DateTimeOffset due = welcome.Epoch.AddSeconds(step.TimeS - (firstS ??= step.TimeS));
            TimeSpan early = due - time.GetUtcNow();
            if (-early > welcome.Deadline)
            {
                NodeLanes.Discard(step);
                continue;
            }

            if (early.Ticks > 0)
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(early.TotalMilliseconds)), time, cancellationToken);
            yield return (step, new(step.Sequence, step.TimeS, due, []));
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
