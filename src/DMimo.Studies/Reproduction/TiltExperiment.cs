using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>Theorem 4 for eight ports of one polarisation, and of alternating ones.</summary>
internal static class TiltExperiment
{
    private const double SnrDb = 20;

    public static void Run(Bench bench)
    {
        Band band = bench.Sub6;

        // The elements count along each row, as in the paper: 1V, 2H, 3V and so on.
        int[] Elements(Polarisation polarisation) => [.. Enumerable.Range(0, band.Ports.Count).Where(port => band.Ports[port].Polarisation == polarisation)
            .OrderByDescending(port => band.Ports[port].PositionM.Z).Chunk(band.Size.Columns).SelectMany(row => row.OrderBy(port => band.Ports[port].PositionM.Y))];
        int[] vertical = Elements(Polarisation.V), alternating = [.. vertical.Zip(Elements(Polarisation.H)).Select((pair, element) => element % 2 == 0 ? pair.First : pair.Second)];
        if (alternating.Length != band.Ports.Count / 2)
            throw new InputException(band.PanelName, "the ports are not half V and half H at the boresight", "Give a dual-polarised panel that looks along +x.");
        (string Name, AntennaArray Array)[] arrays = [("single", band.Realistic(vertical)), ("dual", band.Realistic(alternating)), ("ideal dual", band.Ideal(alternating))];

        double[] meansDeg = [.. Enumerable.Range(0, 19).Select(i => 5.0 * i)];
        double amplitude = Decibels.ToAmplitude(SnrDb), bandwidthHz = PathInformation.EffectiveBandwidthHz(band.FrequenciesHz);
        using TableWriter table = bench.Table("tilt", "array", "kappa", "mean_tilt_deg", "peb_m", "peb_without_cross_term_m");
        var plot = new Plot("Averaged PEB against the UE's tilt", new("Mean tilt μ (°)") { TickStep = 15 }, new("PEB (m)") { IsLog = true });
        foreach ((int index, (string name, AntennaArray array)) in arrays.Index())
        {
            (ApBound bound, ArrayPattern pattern) = (band.BoundOf(array), array.At(band.CarrierHz));
            double alpha = amplitude / Math.Sqrt(pattern.MeanGain);
            foreach ((int style, double kappa) in ((double[])[50, 10, 2]).Index())
            {
                double PebM(double meanDeg, bool keepCrossTerm)
                {
                    double[,] full = PathInformation.TiltAveraged(pattern, Direction.Of(Bench.UeM), (alpha, alpha), bandwidthHz, new(double.DegreesToRadians(meanDeg), kappa), keepCrossTerm);
                    return new ErrorBound(bound.FromPath(Bench.UeM, PathInformation.Equivalent(full)), Bench.Everywhere).PebM;
                }

                foreach (double meanDeg in meansDeg)
                    table.Text(name).Number(kappa).Number(meanDeg).Number(PebM(meanDeg, true), "G5").Number(PebM(meanDeg, false), "G5").EndRow();
                plot.Add(new Series(meansDeg, [.. meansDeg.Select(meanDeg => PebM(meanDeg, true))]) { Name = $"{name}, κ = {kappa}", Colour = Palette.Of(index), Line = Series.StyleOf(style) });
            }
        }

        bench.Save("tilt", $"Eight ports of {band.PanelName}. UE at {Bench.UeM} m, receive SNR {SnrDb} dB, von Mises tilt.", plot);
    }
}
