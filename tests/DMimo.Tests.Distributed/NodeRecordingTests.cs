namespace DMimo.Tests.Distributed;

public sealed class NodeRecordingTests : IDisposable
{
    private readonly Lab _lab = new();
    private readonly Watch _watch = new();
    private readonly CancellationTokenSource _stop = new();

    public NodeRecordingTests() => _lab.Server.Start();

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _lab.Dispose();
    }

    [Fact]
    public async Task Nodes_that_start_at_different_times_record_a_campaign_that_replays_with_its_own_steps()
    {
        await _lab.RecordAsync();
        using ToolProcess frontEnd = new(["serve", _lab.Recording, "--profile", _lab.Profile, "--port", "0", "--loop"]);
        await frontEnd.UntilAsync("Serving at ");
        string address = frontEnd.Said.Split("Serving at ")[1].Split('\n')[0].Trim();
        string site = Lab.Scene[..Lab.Scene.IndexOf("source:", StringComparison.Ordinal)];
        File.WriteAllText(_lab.Profile, $"{site}source: {{plugin: tcp, address: '{address}', content: slots, fft_size: 256, tones: 201, sample_rate_hz: 5e8}}");
        _lab.Recording = "";

        Task<RunSummary> central = _lab.CentralAsync(_watch, deadlineS: 0.5, stop: _stop.Token);
        using ToolProcess early = new(_lab.Node("p1,p2", "--out", _lab["nodes/early"]));
        await Wait.UntilAsync(() => _watch.Steps.Count(step => step.Reports.Count == 2) >= 10, () => early.Said);
        using ToolProcess late = new(_lab.Node("p3,p4", "--out", _lab["nodes/late"]));
        await Wait.UntilAsync(() => _watch.Steps.Count(step => step.Reports.Count == 4) >= 15, () => late.Said);
        await _stop.CancelAsync();
        await central;
        await Task.WhenAll(early.StopAsync(), late.StopAsync());
        await Dmimo.SucceedAsync("run", _lab["nodes"], "--profile", _lab.Profile, "--out", _lab["replay"], "--no-report");

        // The UE moves by 8 cm in a step, which changes some AP's delay by far more than extraction's memory can.
        Dictionary<(string Time, string Ap), double> live = FirstDelaysNs(_lab["central"]), replayed = FirstDelaysNs(_lab["replay"]);
        Assert.InRange(live.Count, 80, replayed.Count);
        Assert.All(live, path => Assert.Equal(path.Value, replayed[path.Key], 0.03));
        Assert.Contains("Recorded ", late.Said);
        Assert.DoesNotContain("channel-unused", late.Said);
    }

    [Fact]
    public async Task A_node_that_replays_has_nothing_to_record()
    {
        await Dmimo.RefuseAsync(_lab.Node("p1", "--out", _lab["node"]), "--out", "only a node that acquires");
        Assert.False(Directory.Exists(_lab["node"]));
    }

    private static Dictionary<(string Time, string Ap), double> FirstDelaysNs(string results)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(results, "paths.csv")).Select(line => line.Split(','))];
        (int time, int ap, int delay) = (Array.IndexOf(rows[0], "time_s"), Array.IndexOf(rows[0], "ap"), Array.IndexOf(rows[0], "delay_s"));
        return rows.Skip(1).Where(row => row[delay].Length > 0).GroupBy(row => (row[time], row[ap]))
            .ToDictionary(paths => paths.Key, paths => 1e9 * paths.Min(row => double.Parse(row[delay], System.Globalization.CultureInfo.InvariantCulture)));
    }
}
