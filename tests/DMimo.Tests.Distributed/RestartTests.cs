namespace DMimo.Tests.Distributed;

public sealed class RestartTests : IDisposable
{
    private static readonly string[] Selecting = ["--active-aps", "3"];

    private readonly Lab _lab = new();
    private readonly Watch _watch = new(holdAt: 15);

    public RestartTests() => _lab.Server.Start();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_server_is_killed_in_the_middle_of_a_replay(bool losesStore)
    {
        Task nodes = Lab.SucceedAsync(_lab.Node("p1,p2"), _lab.Node("p3,p4")), central = _lab.CentralAsync(_watch, Select);

        await _watch.HeldAsync();
        _lab.Server.Kill(losesStore);
        _watch.Release();
        await Wait.UntilAsync(() => _watch.Steps.Count > 15);
        _lab.Server.Start();

        await Task.WhenAll(nodes, central);
        await _lab.AssertAsOneProcessAsync(Selecting);
    }

    [Fact]
    public async Task A_node_is_killed_in_the_middle_of_a_replay()
    {
        Task steady = Lab.SucceedAsync(_lab.Node("p1,p2")), central = _lab.CentralAsync(_watch, Select);
        using (new ToolProcess(_lab.Node("p3,p4")))
            await _watch.HeldAsync();
        _watch.Release();

        await Task.WhenAll(Lab.SucceedAsync(_lab.Node("p3,p4")), steady, central);

        await _lab.AssertAsOneProcessAsync(Selecting);
        Assert.Equal([1, 2], Dmimo.Summary(_lab["central"])["transport"]["nodes"].AsArray().Select(node => (int)node["joins"]));
        Assert.Equal(3 * Lab.Steps, (int)Dmimo.Summary(_lab["central"])["ap_snapshots"]);
    }

    [Fact]
    public async Task The_central_unit_is_killed_in_the_middle_of_a_replay()
    {
        // At this pace the first central unit would take most of a minute.
        File.WriteAllText(_lab.Profile, Lab.Scene.Replace("snapshot_rate_hz: 10", "snapshot_rate_hz: 1"));
        Task nodes = Lab.SucceedAsync(_lab.Node("p1,p2"), _lab.Node("p3,p4"));
        using (ToolProcess first = new(_lab.Central([.. Selecting, "--pace", "--json-lines"])))
            await first.UntilAsync("\"time_s\":2");
        Assert.False(File.Exists(_lab["central/summary.json"]));

        await Task.WhenAll(Lab.SucceedAsync(_lab.Central(Selecting)), nodes);

        await _lab.AssertAsOneProcessAsync(Selecting);
    }

    [Fact]
    public async Task A_second_central_unit_takes_over_and_the_first_says_so()
    {
        using ToolProcess first = new(["central", "--profile", _lab.Profile, "--nats", _lab.Server.Url, "--out", _lab["first"]]);
        await first.UntilAsync("Waiting for nodes");

        Task second = Lab.SucceedAsync(_lab.Central());
        await first.ExitAsync(2);
        await Task.WhenAll(Lab.SucceedAsync(_lab.Node("p1,p2,p3,p4")), second);

        Assert.Contains("another central unit has taken over", first.Said);
        await _lab.AssertAsOneProcessAsync();
    }

    private static ProfileDraft Select(ProfileDraft draft) => draft.With("selection.plugin", "peb-greedy").With("selection.active_aps", "3");
}
