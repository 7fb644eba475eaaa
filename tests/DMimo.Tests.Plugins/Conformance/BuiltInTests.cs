namespace DMimo.Tests.Plugins.Conformance;

/// <summary>
/// Finds the built-in plugins by itself. A new one is tried with its defaults until it gets a set-up here.
/// The transport nats is not among them: it is no stage of the pipeline and needs a server, so DMimo.Tests.Distributed tests it.
/// </summary>
public sealed class BuiltInTests(BuiltInSetUps setUps) : IClassFixture<BuiltInSetUps>
{
    public static TheoryData<string, string> Plugins => [.. PluginCatalogue.Load().Plugins.Select(plugin => (plugin.Stage.Section, plugin.Name))];

    [Fact]
    public void Every_built_in_loads() => Assert.Empty(PluginCatalogue.Load().Problems);

    [Theory]
    [MemberData(nameof(Plugins))]
    public async Task Every_built_in_passes_every_check(string stage, string name)
    {
        PluginHarness harness = await setUps.HarnessAsync(stage, name);
        await Assert.AllAsync(Enum.GetValues<ConformanceCheck>(), check => harness.CheckAsync(check, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_replay_is_scored_against_the_scene_as_it_was_changed()
    {
        PluginHarness harness = (await setUps.HarnessAsync("tracker", "kalman")).With("source.ues", "[{waypoints_m: [[6, 2, 1.5]]}]");

        Replay replay = await harness.ReplayAsync(cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(20, replay.Steps.Count);
        Assert.InRange((replay.Steps[^1].Tracks[0].Position.MeanM - new Vec3(6, 2, 1.5)).Length, 0, 0.1);
        Assert.InRange(replay.Summary.Score.MeanErrorM, 0, 0.1);
    }
}
