namespace DMimo.Tests.Distributed;

/// <summary>These wait for states, not for times, and go on for as long as a loaded machine needs.</summary>
public sealed class LiveTests : IDisposable
{
    private readonly Lab _lab = new();
    private readonly Watch _watch = new();
    private readonly CancellationTokenSource _stop = new();

    public LiveTests() => _lab.Server.Start();

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _lab.Dispose();
    }

    [Fact]
    public async Task A_dead_node_is_not_observing_the_track_goes_on_and_it_rejoins()
    {
        File.WriteAllText(_lab.Profile, Lab.Scene.Replace("steps: 40", "steps: 100000"));
        Task<RunSummary> central = _lab.CentralAsync(_watch, deadlineS: 0.5, stop: _stop.Token);
        using ToolProcess steady = new(_lab.Node("p1,p2,p3", "--live"));
        using (new ToolProcess(_lab.Node("p4", "--live")))
            await StepsAsync(5, "p1 p2 p3 p4");

        StepResult[] without = await StepsAsync(15, "p1 p2 p3");
        using ToolProcess again = new(_lab.Node("p4", "--live"));
        StepResult[] with = await StepsAsync(3, "p1 p2 p3 p4");
        await _stop.CancelAsync();
        RunSummary summary = await central;

        Assert.All(without, step => Assert.Equal(4, step.SelectedAps.Count));
        Assert.All(without.Concat(with), step => Assert.NotEmpty(step.Tracks));
        Assert.True(summary.IsComplete && summary.ApSnapshotsMissing >= 15);
        Assert.Contains(summary.Warnings, warning => warning.Contains("'p4' is silent"));
        Assert.Contains(summary.Warnings, warning => warning.Contains("'p4' is back"));
        await Task.WhenAll(steady.ExitAsync(0), again.ExitAsync(0));
    }

    [Fact]
    public async Task Nodes_acquire_from_their_own_devices_obey_the_choice_and_outlast_the_server_and_the_central_unit()
    {
        await _lab.RecordAsync();
        using ToolProcess frontEnd = new(["serve", _lab.Recording, "--profile", _lab.Profile, "--port", "0", "--loop"]);
        await frontEnd.UntilAsync("Serving at ");
        string address = frontEnd.Said.Split("Serving at ")[1].Split('\n')[0].Trim();
        string site = Lab.Scene[..Lab.Scene.IndexOf("source:", StringComparison.Ordinal)];
        File.WriteAllText(_lab.Profile, $"{site}source: {{plugin: tcp, address: '{address}', addresses: {{p4: '{address}'}}, content: slots, fft_size: 256, tones: 201, sample_rate_hz: 5e8}}");
        _lab.Recording = "";
        using ToolProcess first = new(_lab.Node("p1,p2")), second = new(_lab.Node("p3,p4"));
        using (ToolProcess earlier = new(_lab.Central()))
            await Task.WhenAll(first.UntilAsync("has joined"), second.UntilAsync("has joined"));

        Task<RunSummary> central = _lab.CentralAsync(_watch, draft => draft.With("selection", "{plugin: peb-greedy, active_aps: 3, lag_steps: 8}"), deadlineS: 0.5, _stop.Token);
        bool IsAsChosen(StepResult step) => step.Reports.Count == 3;
        await StepsAsync(10, IsAsChosen);
        _lab.Server.Kill();
        _lab.Server.Start();
        await StepsAsync(10, IsAsChosen);
        await _stop.CancelAsync();
        RunSummary summary = await central;

        Assert.True(summary.IsComplete);
        Assert.InRange(summary.ApSnapshots, 60, 4 * summary.Steps - 15);
        Assert.All(_watch.Steps, step => Assert.All(step.Reports, report => Assert.Equal(step.Sequence / 10.0, report.Paths.Envelope.TimeS)));
    }

    private Task<StepResult[]> StepsAsync(int count, string observing) => StepsAsync(count, step => string.Join(' ', step.Reports.Select(report => report.Ap.Id)) == observing);

    // The next steps of a kind.
    private async Task<StepResult[]> StepsAsync(int count, Func<StepResult, bool> isWanted)
    {
        int before = _watch.Steps.Count;
        StepResult[] Found() => [.. _watch.Steps.Skip(before).Where(isWanted).Take(count)];
        await Wait.UntilAsync(() => Found().Length == count, () => string.Join(' ', _watch.Steps.Skip(before).Select(step => step.Reports.Count)));
        return Found();
    }
}
