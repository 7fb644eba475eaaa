namespace DMimo.Tests.Distributed;

/// <summary>
/// Replays on three servers, of which one is lost for good. A case mostly waits for elections, so a test runs its cases side by
/// side, each on a cluster of its own.
/// </summary>
public sealed class ClusterReplayTests
{
    [Fact]
    public Task A_replay_outlives_any_one_server_and_blames_no_node() => Task.WhenAll(
        LoseAsync("leads the reports", cluster => cluster.StreamLeaderAsync("_up")),
        LoseAsync("leads the orders", cluster => cluster.StreamLeaderAsync("_down")),
        LoseAsync("feeds the central unit", cluster => cluster.FeederAsync("_up")),
        LoseAsync("leads the cluster", cluster => cluster.LeaderAsync()),
        OperatingSystem.IsWindows() ? Task.CompletedTask : FreezeAsync());

    [Fact]
    public Task A_replay_starts_without_one_server() => Task.WhenAll(StartAfterLossAsync(), StartWithTwoAsync());

    private static async Task LoseAsync(string role, Func<NatsCluster, Task<NatsServer>> find)
    {
        RunSummary summary = await ReplayAsync(async cluster => (await find(cluster)).Kill());

        string[] wrong = [.. summary.Warnings.Where(warning => warning.Contains("fallen silent") || warning.Contains("fewer than"))];
        Assert.True(wrong.Length == 0, $"Without the server that {role}: {string.Join(' ', wrong)}");
    }

    // A node that is connected to the frozen server is really cut off until its pings fail, so it may be named.
    private static Task<RunSummary> FreezeAsync() => ReplayAsync(async cluster => (await cluster.StreamLeaderAsync("_up")).Freeze());

    private static async Task<RunSummary> ReplayAsync(Func<NatsCluster, Task> fault)
    {
        using var lab = new Lab();
        using var cluster = new NatsCluster();
        lab.Url = cluster.Url;
        await cluster.StartAsync();
        var watch = new Watch(holdAt: 5);
        Task nodes = Lab.SucceedAsync(lab.Node("p1,p2"), lab.Node("p3,p4"));

        // With a selector, the nodes cannot work ahead of the step at which the run is held.
        Task<RunSummary> central = lab.CentralAsync(watch, draft => draft.With("selection", "{plugin: peb-greedy, active_aps: 3}"));
        await watch.HeldAsync();
        await fault(cluster);
        watch.Release();
        await Task.WhenAll(nodes, central);

        await lab.AssertAsOneProcessAsync("--active-aps", "3");
        return await central;
    }

    private static async Task StartAfterLossAsync()
    {
        using var lab = new Lab();
        using var cluster = new NatsCluster();
        lab.Url = cluster.Url;
        await cluster.StartAsync();
        (await cluster.LeaderAsync()).Kill();

        await Lab.SucceedAsync(lab.Central(), lab.Node("p1,p2,p3,p4"));

        await lab.AssertAsOneProcessAsync();
    }

    private static async Task StartWithTwoAsync()
    {
        using var lab = new Lab();
        using var cluster = new NatsCluster();
        lab.Url = cluster.Url;
        await cluster.StartAsync(count: 2);

        ToolResult[] results = await Lab.SucceedAsync(lab.Central(), lab.Node("p1,p2,p3,p4"));

        await lab.AssertAsOneProcessAsync();
        Assert.Contains("is on fewer than 3 servers", results[0].Error);
    }
}
