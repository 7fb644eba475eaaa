using System.Numerics;
using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Formats.Tables;
using DMimo.Geometry;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>What keeping the EADF's modes up to an order costs.</summary>
/// <param name="Order">The highest mode that is kept, in θ and in φ.</param>
/// <param name="Coefficients">The coefficients of one port and polarisation.</param>
/// <param name="ErrorDb">The energy of the dropped modes against all.</param>
/// <param name="BoundChange">The RMS relative change of the bound on a direction, within 60° of the boresight.</param>
internal sealed record Truncation(int Order, int Coefficients, double ErrorDb, double BoundChange);

/// <summary>Pictures and figures of one array at one frequency.</summary>
internal sealed class PatternStudy(ArrayPattern pattern, string note)
{
    private const int Divisions = 72;
    private const double RangeDb = 40;

    private readonly Eadf _eadf = Eadf.Of(pattern);
    private readonly double _meanGain = pattern.MeanGain;

    public IReadOnlyList<Truncation> Truncations => field ??= Truncate();

    /// <summary>Writes the gains of one port, the EADF, and the cost of truncating it.</summary>
    public void Save(string folder, int port)
    {
        new Figure(GainPlot(port, 0, "V"), GainPlot(port, 1, "H")) { Note = note }.Save(Path.Combine(folder, "pattern.svg"));
        double[] orders = [.. Truncations.Select(row => (double)row.Order)];
        Plot cost = new Plot("The cost of truncating", new("Highest mode kept"), new("Relative error") { IsLog = true, Min = 1e-6 }).Add(
            new Series(orders, [.. Truncations.Select(row => Decibels.ToAmplitude(row.ErrorDb))]) { Name = "Pattern (RMS)", Marker = Marker.Circle },
            new Series(orders, [.. Truncations.Select(row => row.BoundChange)]) { Name = "Bound on a direction (RMS)", Marker = Marker.Square, Line = LineStyle.Dashed });
        new Figure(ModePlot(), cost) { Note = note, Columns = 2, PanelWidth = 480 }.Save(Path.Combine(folder, "eadf.svg"));
        using var table = new TableWriter(Path.Combine(folder, "truncation.csv"), "order", "coefficients", "error_db", "bound_change");
        foreach (Truncation row in Truncations)
            table.Number(row.Order).Number(row.Coefficients).Number(row.ErrorDb, "F1").Number(row.BoundChange, "G3").EndRow();
    }

    // The root of the trace of the inverse, or of the only information that a linear array has.
    private static double AngularBound(ArrayPattern array, Direction direction)
    {
        Mat3 f = PathInformation.Equivalent(array, direction, (1, 1), 0);
        double trace = f.Y.Y + f.Z.Z, determinant = f.Y.Y * f.Z.Z - f.Y.Z * f.Y.Z;
        return Math.Sqrt(trace / (determinant + 1e-4 * trace * trace));
    }

    private Truncation[] Truncate()
    {
        const int Probes = 160;
        Direction[] front = [.. Enumerable.Range(0, Probes).Select(i => Spread.OnSphere(i, Probes)).Where(direction => direction.Unit.X > 0.5)];
        double[] exact = [.. front.Select(direction => AngularBound(pattern, direction))];
        return [.. Enumerable.Range(1, Math.Max(_eadf.ThetaModes, _eadf.PhiModes) / 2).AsParallel().AsOrdered().Select(order =>
        {
            Eadf cut = _eadf.Truncated(order);
            double change = Math.Sqrt(front.Zip(exact, (direction, bound) => Math.Pow(AngularBound(cut, direction) / bound - 1, 2)).Average());
            return new Truncation(order, cut.ThetaModes * cut.PhiModes, Math.Max(-200, Decibels.FromPower(_eadf.ShareBeyond(order))), change);
        })];
    }

    private Plot GainPlot(int port, int component, string name)
    {
        double[,] gainsDb = new double[Divisions, 2 * Divisions];
        int width = 2 * pattern.PortCount;
        var ring = new Complex[2 * Divisions * width];
        for (int i = 0; i < Divisions; i++)
        {
            pattern.EvaluateRing(Math.PI * (i + 0.5) / Divisions, 2 * Divisions, ring);
            for (int j = 0; j < 2 * Divisions; j++)
                gainsDb[i, j] = Math.Max(10 - RangeDb, Decibels.FromPower(ring[(j + Divisions) % (2 * Divisions) * width + component * pattern.PortCount + port].Power() / _meanGain));
        }

        const double HalfCellDeg = 90.0 / Divisions;
        return new Plot($"Port {port}: response to {name}", new("Azimuth φ (°)") { TickStep = 45 }, new("Polar angle θ (°)") { TickStep = 45, IsReversed = true })
            .Add(new HeatMap(gainsDb, -180 - HalfCellDeg, 180 - HalfCellDeg, 0, 180, new("Gain (dB, mean port = 0)") { Min = 10 - RangeDb, Max = 10 }));
    }

    private Plot ModePlot()
    {
        (int rows, int columns) = (_eadf.ThetaModes, _eadf.PhiModes);
        double peak = Enumerable.Range(0, rows * columns).Max(i => _eadf.ModeEnergy(i / columns, i % columns));
        double[,] energiesDb = new double[rows, columns];
        for (int i = 0; i < rows * columns; i++)
            energiesDb[i / columns, i % columns] = Math.Max(-2 * RangeDb, Decibels.FromPower(_eadf.ModeEnergy(i / columns, i % columns) / peak));
        return new Plot("EADF, all ports", new("Mode in φ"), new("Mode in θ")) { IsEqualAspect = true }
            .Add(new HeatMap(energiesDb, -(columns / 2) - 0.5, columns - columns / 2 - 0.5, -(rows / 2) - 0.5, rows - rows / 2 - 0.5, new("Energy (dB)")));
    }
}
