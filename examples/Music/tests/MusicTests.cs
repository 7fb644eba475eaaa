using DMimo;
using DMimo.Testing;
using Xunit;

namespace Music.Tests;

public class MusicTests
{
    public static TheoryData<ConformanceCheck> Checks => [.. Enum.GetValues<ConformanceCheck>()];

    [Theory]
    [MemberData(nameof(Checks))]
    public Task It_conforms(ConformanceCheck check) =>
        PluginHarness.For<MusicPlugin>().CheckAsync(check, TestContext.Current.CancellationToken);

    [Fact]
    public async Task The_pipeline_follows_a_simulated_UE()
    {
        PluginHarness harness = PluginHarness.For<MusicPlugin>("{max_peaks: 3}").With("source.snr_db", "20");

        Replay replay = await harness.ReplayAsync(cancellationToken: TestContext.Current.CancellationToken);

        Assert.InRange(replay.Summary.Score!.Covered, 0.8, 1);
        Assert.InRange(replay.Summary.Score.MeanErrorM, 0, 0.2);
    }

    [Fact]
    public async Task In_free_space_the_one_path_is_the_line_of_sight()
    {
        var ueM = new Vec3(5, 2, 1);
        PluginHarness harness = PluginHarness.For<MusicPlugin>().With("source.ues", $"[{{waypoints_m: [{ueM}]}}]")
            .With("source.reflections", "0").With("source.scatterers", "0").With("source.diffuse_db", "-200").With("source.port_error", "0");

        Replay replay = await harness.ReplayAsync(cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(4, replay.Steps[0].Reports.Count);
        Assert.All(replay.Steps[0].Reports, report =>
        {
            PathEstimate path = Assert.Single(report.Paths.Paths);
            Assert.Equal((ueM - report.Ap.PositionM).Length, path.DelayS!.Value * Physics.LightSpeedMPerS, tolerance: 0.02);
            Assert.InRange((new Direction(path.ThetaRad!.Value, path.PhiRad!.Value).Unit - report.Ap.DirectionTo(ueM).Unit).Length, 0, 0.02);
        });
    }
}
