using DMimo.Testing;
using Xunit;

namespace Your_Plugin.Tests;

public class PluginTests
{
    public static TheoryData<ConformanceCheck> Checks => [.. Enum.GetValues<ConformanceCheck>()];

#if (stage == "source")
    // The harness's APs stand where those of profile.yaml do.
    private static PluginHarness Harness => PluginHarness.For<StageNamePlugin>("{}", Path.Combine(AppContext.BaseDirectory, "sample.bin"))
        .With("arrays.panel", """
            ports:
              - {position_m: [0, -0.013, -0.013]}
              - {position_m: [0, 0.013, -0.013]}
              - {position_m: [0, -0.013, 0.013]}
              - {position_m: [0, 0.013, 0.013]}
            """);
#elif (stage == "radio")
    private static PluginHarness Harness => PluginHarness.For<StageNamePlugin>("{ue_m: [5, 2, 1]}");
#else
    private static PluginHarness Harness => PluginHarness.For<StageNamePlugin>();
#endif

    [Theory]
    [MemberData(nameof(Checks))]
    public Task It_conforms(ConformanceCheck check) => Harness.CheckAsync(check, TestContext.Current.CancellationToken);

    [Fact]
#if (stage == "source" || stage == "radio")
    public async Task The_pipeline_finds_the_UE_where_it_stands()
    {
        Replay replay = await Harness.ReplayAsync(cancellationToken: TestContext.Current.CancellationToken);

        DMimo.Track track = Assert.Single(replay.Steps[^1].Tracks);
        Assert.InRange((track.Position.MeanM - new DMimo.Vec3(5, 2, 1)).Length, 0, 0.1);
    }
#elif (stage == "sink")
    public async Task It_writes_a_row_for_each_track_and_step()
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "results");

        Replay replay = await Harness.ReplayAsync(folder, TestContext.Current.CancellationToken);

        string[] rows = File.ReadAllLines(Path.Combine(folder, "speeds.csv"))[1..];
        Assert.NotEmpty(rows);
        Assert.Equal(replay.Steps.Sum(step => step.Tracks.Count), rows.Length);
    }
#else
    public async Task The_pipeline_follows_a_simulated_UE()
    {
        Replay replay = await Harness.ReplayAsync(cancellationToken: TestContext.Current.CancellationToken);

        Assert.InRange(replay.Summary.Score!.Covered, 0.8, 1);
        Assert.InRange(replay.Summary.Score.MeanErrorM, 0, 0.3);
    }
#endif
}
