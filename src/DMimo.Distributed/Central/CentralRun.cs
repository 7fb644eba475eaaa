using System.Runtime.CompilerServices;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>An ordinary run whose paths come from nodes.</summary>
internal static class CentralRun
{
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(15);

    // A node that misses the end waits for ever, so a cluster that has just lost a server gets time to recover.
    private static readonly TimeSpan LongestFailover = TimeSpan.FromSeconds(30);

    /// <summary>Runs until the nodes' data end. <paramref name="stop"/> cancels a replay, and is the ordinary end of a live campaign.</summary>
    public static async Task<RunSummary> RunAsync(Profile profile, RunOptions options, TransportSettings server, TimeSpan deadline, Action<string> say, CancellationToken stop)
    {
        using var cancellation = new CancellationTokenSource();
        await using var run = new Run(profile, options, null, cancellation.Token);
        await using ITransport transport = Transports.Create(profile, server, run.Context.Warn);
        RunSummary summary;
        bool haveAllLeft;
        await using (var postbox = new Postbox(transport, MessageRoute.ToNodes))
        {
            using var hub = new Hub(profile, run.Context, deadline, postbox.Post, say);
            using CancellationTokenRegistration stopping = stop.Register(() =>
            {
                if (hub.IsLive)
                    hub.End();
                else
                    cancellation.Cancel();
            });

            // The server hears of this unit only once every stage stands, so a mistake in the profile disturbs no node.
            async IAsyncEnumerable<SourceStep> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
            {
                await postbox.OpenAsync(hub.Receive, hub.End, cancellationToken);
                await transport.SendAsync(MessageRoute.ToCentral, MessageCodec.Encode(new RollCall { Session = hub.Session }), cancellationToken);
                postbox.StartEcho(hub.Echo, ServerWatch.EchoInterval, options.Time, hub.End);
                hub.CallRoll();
                say("Waiting for nodes.");
                await foreach (SourceStep step in hub.ReadAsync(cancellationToken))
                    yield return step;
            }

            try
            {
                summary = await run.ExecuteAsync($"campaign '{server.Campaign}'", ReadAsync, hub);
            }
            catch (Exception error) when (error is PluginException or InputException && !hub.IsSuperseded)
            {
                // The same data would fail again, so the nodes need not wait for a restart.
                await DismissAsync(hub, hasFailed: true, options.Time, stop);
                throw;
            }

            haveAllLeft = summary.IsComplete && await DismissAsync(hub, hasFailed: false, options.Time, stop);
        }

        if (haveAllLeft)
            await transport.ClearAsync(stop);
        return summary;
    }

    // Live nodes are not waited for: one may be dead, and one that acquires stays for the next central unit.
    private static async Task<bool> DismissAsync(Hub hub, bool hasFailed, TimeProvider time, CancellationToken stop)
    {
        Task left = hub.DismissAsync(hasFailed);
        await left.WaitAsync(hub.IsLive ? TimeSpan.Zero : LongestFarewell, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!hub.IsLive && hub.DoubtsServer)
            await left.WaitAsync(LongestFailover, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return left.IsCompleted;
    }
}
