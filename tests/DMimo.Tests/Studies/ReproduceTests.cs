using DMimo.Bounds;
using DMimo.Studies;

namespace DMimo.Tests.Studies;

public class ReproduceTests
{
    [Theory]
    [InlineData(false, 2)]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    public void The_estimator_is_within_a_tenth_of_the_bound_at_high_snr(bool isMmWave, int columns)
    {
        Band band = isMmWave ? Band.MmWave(null) : Band.Sub6(null);
        AntennaArray array = band.Realistic(band.PortsOfColumns(columns));
        double pebM = new ErrorBound(band.BoundOf(array).At(Bench.UeM, band.ToneSnrDb(25, Bench.UeM.Length), Bench.TiltRad), Bench.Everywhere).PebM;

        double[] errorsM = new MaximumLikelihood(band, array).ErrorsM(Bench.UeM, 25, Bench.TiltRad, trials: 600, seed: 1);

        Near.Relative(pebM, Math.Sqrt(errorsM.Average(error => error * error)), 0.1);
    }

    [Fact]
    public async Task Every_experiment_has_a_table_and_a_plot_that_says_its_data_are_simulated()
    {
        using var folder = new TempFolder();

        await Dmimo.SucceedAsync("reproduce", "--out", folder.Root, "--trials", "2", "--steps", "5");

        Assert.All(["estimator", "ideal-arrays", "geometry-factor", "layouts", "tilt", "one-panel", "trackers", "active-count", "active-panels"], name =>
        {
            Assert.Contains("Simulated data.", File.ReadAllText(folder[name + ".svg"]));
            Assert.True(File.ReadLines(folder[name + ".csv"]).Count() > 10, name);
        });
    }
}
