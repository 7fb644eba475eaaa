using DMimo.Bounds;
using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>One AP and one UE: the bound against an estimator, and realistic against ideal arrays.</summary>
internal static class ApertureExperiments
{
    private static readonly double[] SnrsDb = [-10, -5, 0, 5, 10, 15, 20, 25, 30];

    public static void BoundAgainstEstimator(Bench bench)
    {
        using TableWriter table = bench.Table("estimator", "band_ghz", "rows", "columns", "snr_db", "peb_m", "rmse_m", "mean_error_m");
        Plot PlotOf(Band band)
        {
            Plot plot = NewPlot(band, "Error (m)");
            foreach ((int index, int columns) in band.SubColumns.Index())
            {
                AntennaArray array = band.Realistic(band.PortsOfColumns(columns));
                var estimator = new MaximumLikelihood(band, array);
                double[] pebsM = PebsM(band, array);
                double[][] errorsM = [.. SnrsDb.AsParallel().AsOrdered().WithCancellation(bench.Cancellation)
                    .Select(snrDb => estimator.ErrorsM(Bench.UeM, snrDb, Bench.TiltRad, bench.Trials, seed: 7919 * array.PortCount + 104729 * (int)(snrDb + 20)))];
                double[] rmsesM = [.. errorsM.Select(errors => Math.Sqrt(errors.Average(error => error * error)))];
                for (int i = 0; i < SnrsDb.Length; i++)
                    table.Number(band.CarrierHz / 1e9).Number(band.Size.Rows).Number(columns).Number(SnrsDb[i]).Number(pebsM[i], "G5").Number(rmsesM[i], "G5").Number(errorsM[i].Average(), "G5").EndRow();
                plot.Add(
                    new Series(SnrsDb, pebsM) { Name = $"{band.Size.Rows}×{columns} PEB", Colour = Palette.Of(index), Line = Series.StyleOf(index) },
                    new Series(SnrsDb, rmsesM) { Name = $"{band.Size.Rows}×{columns} RMSE", Colour = Palette.Of(index), Line = LineStyle.None, Marker = Marker.Circle + index });
            }

            return plot;
        }

        bench.Save("estimator", $"Maximum likelihood, {bench.Trials} trials a point. {Setting(bench)}", PlotOf(bench.Sub6), PlotOf(bench.MmWave));
    }

    public static void RealisticAgainstIdeal(Bench bench)
    {
        using TableWriter table = bench.Table("ideal-arrays", "band_ghz", "rows", "columns", "snr_db", "realistic_peb_m", "ideal_peb_m");
        Plot PlotOf(Band band)
        {
            Plot plot = NewPlot(band, "PEB (m)");
            foreach ((int index, int columns) in band.SubColumns.Index())
            {
                int[] ports = band.PortsOfColumns(columns);
                double[] realisticM = PebsM(band, band.Realistic(ports)), idealM = PebsM(band, band.Ideal(ports));
                for (int i = 0; i < SnrsDb.Length; i++)
                    table.Number(band.CarrierHz / 1e9).Number(band.Size.Rows).Number(columns).Number(SnrsDb[i]).Number(realisticM[i], "G5").Number(idealM[i], "G5").EndRow();
                plot.Add(
                    new Series(SnrsDb, realisticM) { Name = $"{band.Size.Rows}×{columns} realistic", Colour = Palette.Of(index), Marker = Marker.Circle + index },
                    new Series(SnrsDb, idealM) { Name = $"{band.Size.Rows}×{columns} ideal", Colour = Palette.Of(index), Line = LineStyle.Dashed });
            }

            return plot;
        }

        bench.Save("ideal-arrays", $"Both kinds have unit mean gain over the sphere. {Setting(bench)}", PlotOf(bench.Sub6), PlotOf(bench.MmWave));
    }

    private static string Setting(Bench bench) => $"AP at the origin, UE at {Bench.UeM} m, tilted 45°. Arrays: {string.Join(" and ", new[] { bench.Sub6.PanelName, bench.MmWave.PanelName }.Distinct())}.";

    private static Plot NewPlot(Band band, string quantity) => new(band.Name, new("Receive SNR (dB)"), new(quantity) { IsLog = true });

    private static double[] PebsM(Band band, AntennaArray array)
    {
        ApBound bound = band.BoundOf(array);
        return [.. SnrsDb.Select(snrDb => new ErrorBound(bound.At(Bench.UeM, band.ToneSnrDb(snrDb, Bench.UeM.Length), Bench.TiltRad), Bench.Everywhere).PebM)];
    }
}
