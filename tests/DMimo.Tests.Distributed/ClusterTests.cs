namespace DMimo.Tests.Distributed;

/// <summary>A live run and a batch on three servers, of which one is killed and stays dead.</summary>
public sealed class ClusterTests : IDisposable
{
    private readonly Lab _lab = new();
    private readonly NatsCluster _cluster = new();

    public ClusterTests() => _lab.Url = _cluster.Url;

    public void Dispose()
    {
        _cluster.Dispose();
        _lab.Dispose();
    }

    // On a busy machine a node may really be late, so BlameTests checks the warnings, with a clock of its own.
    [Fact]
    public async Task A_live_run_goes_on_with_all_its_nodes()
    {
        await _cluster.StartAsync();
        File.WriteAllText(_lab.Profile, Lab.Scene.Replace("steps: 40", "steps: 100000"));
        using var stop = new CancellationTokenSource();
        var watch = new Watch();
        Task<RunSummary> central = _lab.CentralAsync(watch, deadlineS: 2, stop: stop.Token);
        using ToolProcess first = new(_lab.Node("p1,p2", "--live"));
        using ToolProcess second = new(_lab.Node("p3,p4", "--live"));
        Task WholeStepsAsync(int skipped, int count) =>
            Wait.UntilAsync(() => watch.Steps.Skip(skipped).Count(step => step.Reports.Count == 4) >= count);

        await WholeStepsAsync(skipped: 0, count: 1);
        (await _cluster.StreamLeaderAsync("_up")).Kill();
        await WholeStepsAsync(skipped: watch.Steps.Count + 10, count: 20);
        await stop.CancelAsync();

        Assert.True((await central).IsComplete);
    }

    [Fact]
    public async Task A_worker_goes_on_when_the_server_that_leads_its_queue_is_lost()
    {
        await Task.WhenAll(_cluster.StartAsync(), _lab.RecordAsync());
        Directory.CreateSymbolicLink(_lab["again"], _lab.Recording);
        string[] batch = ["batch", _lab.Recording, _lab["again"], "--profile", _lab.Profile, "--out", _lab["out"], "--no-report"];

        // The first worker makes the queue, and dies with a job in hand.
        using (ToolProcess slow = new([.. batch, "--nats", _cluster.Url, "--pace"]))
            await slow.UntilAsync("Starting ");
        (await _cluster.StreamLeaderAsync("_jobs-")).Kill();
        await Lab.SucceedAsync([.. batch, "--nats", _cluster.Url]);

        Assert.Equal(3, File.ReadAllLines(_lab["out/batch.csv"]).Length);
        Assert.Equal(File.ReadAllText(_lab["out/meas/tracks.csv"]), File.ReadAllText(_lab["out/again/tracks.csv"]));
    }
}
