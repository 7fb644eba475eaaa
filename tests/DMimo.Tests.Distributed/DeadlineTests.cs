namespace DMimo.Tests.Distributed;

/// <summary>The exact timing, on a fake clock. <see cref="LiveTests"/> shows the same through a server.</summary>
public sealed class DeadlineTests : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(1);

    private readonly HubRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_whole_step_does_not_wait()
    {
        _rig.Report(2, 0);
        _rig.Report(1, 0);

        Assert.Equal("0: p1 p2 p3 p4", await _rig.NextAsync());
    }

    [Fact]
    public async Task A_late_node_holds_a_step_up_for_just_the_deadline()
    {
        _rig.Report(1, 0);
        _rig.Time.Advance(HubRig.Deadline - Tick);
        Assert.Equal("none", await _rig.NextAsync(isExpected: false));

        _rig.Time.Advance(Tick);
        Assert.Equal("0: p1 p2", await _rig.NextAsync());

        _rig.Report(2, 0);
        _rig.Report(2, 0);
        Assert.Equal((1, 1), (_rig.Count("late"), _rig.Count("duplicates")));
    }

    [Fact]
    public async Task A_dead_node_soon_costs_nothing_and_is_waited_for_once_it_is_back()
    {
        for (int step = 0; step < 15; step++)
        {
            _rig.Report(1, step);
            _rig.Time.Advance(TimeSpan.FromSeconds(0.1));
            Assert.Equal($"{step}: p1 p2", await _rig.NextAsync());
        }

        _rig.Report(1, 15);
        Assert.Equal("15: p1 p2", await _rig.NextAsync());

        _rig.Join(2, key: 7);
        _rig.Report(2, 16, key: 7);
        _rig.Report(1, 16);
        _rig.Report(1, 17);
        _rig.Report(2, 17, key: 7);
        Assert.Equal(["16: p1 p2 p3 p4", "17: p1 p2 p3 p4"], [await _rig.NextAsync(), await _rig.NextAsync()]);
        Assert.Collection(_rig.Warnings, first => Assert.Contains("'p3,p4' is silent", first), second => Assert.Contains("'p3,p4' is back at 1.6 s", second));
    }

    [Fact]
    public async Task Work_done_by_an_older_choice_is_used_within_the_limit()
    {
        _rig.Report(1, 0);
        _rig.Time.Advance(HubRig.Deadline);
        await _rig.NextAsync();

        Assert.Equal(["p2"], _rig.ActiveIf(1));
        Assert.Equal(["p1"], _rig.ActiveIf(3));
        Assert.Equal(["p1", "p2", "p3"], _rig.ActiveIf(1, 2, 3));
    }

    [Fact]
    public async Task Reports_out_of_order_make_steps_in_order()
    {
        foreach ((int node, int step) in new[] { (1, 1), (1, 0), (2, 1), (2, 0) })
            _rig.Report(node, step);

        Assert.Equal(["0: p1 p2 p3 p4", "1: p1 p2 p3 p4"], [await _rig.NextAsync(), await _rig.NextAsync()]);
        Assert.Equal(2, _rig.Count("out_of_order"));
    }

    [Fact]
    public async Task A_node_whose_clock_is_ahead_does_not_make_the_others_late()
    {
        _rig.Report(2, 100, aheadS: 10);
        _rig.Time.Advance(HubRig.Deadline);
        _rig.Report(1, 0);
        _rig.Time.Advance(HubRig.Deadline);

        Assert.Equal("0: p1 p2", await _rig.NextAsync());
        Assert.Contains("clock of node 'p3,p4' is ahead", Assert.Single(_rig.Warnings));
    }

    [Fact]
    public void The_clock_places_the_first_snapshot_and_only_a_lasting_slip_moves_the_rest()
    {
        DateTimeOffset epoch = _rig.Time.GetUtcNow();
        var grid = new StepGrid(epoch, 10, (_, text, _) => _rig.Warnings.Add(text));
        long? Place(long own, double lateS) => grid.Place(own, epoch.AddSeconds(3 + 0.1 * own + lateS));

        Assert.Equal([30, 31, 32], [Place(0, 0.02), Place(1, 0.5), Place(2, 0)]);
        Assert.Empty(_rig.Warnings);
        Assert.Equal(30 + 40 + 1, Enumerable.Range(3, 38).Select(own => Place(own, 0.1)).ToArray()[^1]);
        Assert.Single(_rig.Warnings);
    }

    [Fact]
    public void Snapshots_that_waited_through_a_pause_keep_their_steps()
    {
        DateTimeOffset epoch = _rig.Time.GetUtcNow();
        var grid = new StepGrid(epoch, 10, (_, text, _) => _rig.Warnings.Add(text));

        // The process stands still from 1 s to 11 s, and then reads them all at once.
        long? Place(int own) => grid.Place(own, epoch.AddSeconds(own is >= 10 and < 110 ? 11 : 0.1 * own));

        Assert.Equal(Enumerable.Range(0, 150).Select(own => (long?)own), Enumerable.Range(0, 150).Select(Place).ToArray());
        Assert.Empty(_rig.Warnings);
    }
}
