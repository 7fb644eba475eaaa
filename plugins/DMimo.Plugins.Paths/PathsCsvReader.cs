using System.Numerics;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;

namespace DMimo.Plugins.Paths;

/// <summary>Reads a paths.csv, ours or another estimator's. A missing column or an empty cell was not measured.</summary>
internal sealed class PathsCsvReader : IDisposable
{
    private const double Radians = Math.PI / 180;

    // Below the largest single-precision number, which firmware writes for "none", and far above any measurement.
    private const double Overflow = 1e30;

    // Azimuths count to 180° or 360°, and noise may carry them a little further.
    private const double LargestAzimuthDeg = 540;

    // No radio comes near these, and the limits of 16-bit and 32-bit integers lie beyond them.
    private const double LargestLevelDb = 1000;
    private const double LargestDopplerHz = 1e7;

    private const string LeaveEmpty = "Leave the cell empty where nothing was measured.";

    private static readonly RowFault DeviationInNs = new(
        "delay_std_s is more than a millisecond",
        "It looks like ns; give seconds, or name the column delay_std_ns.",
        RowFault.Minority);

    private readonly Dictionary<string, int> _columns;

    public PathsCsvReader(string path)
    {
        Table = new(path, "time_s", "ap");
        try
        {
            _columns = PathsCsv.ColumnsIn(Table);
        }
        catch (InputException)
        {
            Table.Dispose();
            throw;
        }
    }

    public TableReader Table { get; }

    /// <summary>The current row's time. If it has overflowed, <see cref="ReadPath"/> sets <see cref="Fault"/>.</summary>
    public double TimeS => Table.NumberOrInfinity(_columns["time_s"]) ?? Table.Number(_columns["time_s"]);

    public ReadOnlySpan<char> ApId => Table.Text(_columns["ap"]);

    /// <summary>Whether the current row's path came with an angular likelihood, which the table does not hold.</summary>
    public bool HadLikelihood => Table.NumberOrInfinity(_columns["had_likelihood"]) > 0;

    /// <summary>What is impossible in the row that <see cref="ReadPath"/> read last.</summary>
    public RowFault? Fault { get; private set; }

    public bool HasDelays => Has("delay_s") || Has("range_m");

    public bool HasAngles => Has("theta_deg") || Has("phi_deg");

    /// <summary>The other columns, by their own names. One without a name is an index or a stray separator.</summary>
    public IEnumerable<string> IgnoredColumns =>
        Table.ColumnNames.Where((name, index) => name.Length > 0 && !_columns.ContainsValue(index));

    public bool Has(string column) => _columns[column] >= 0;

    public void Ignore(string column) => _columns[column] = -1;

    /// <summary>The current row's path. A deviation that the row lacks comes from <paramref name="defaults"/>.</summary>
    public PathEstimate ReadPath(SignalDescription defaults)
    {
        Fault = null;
        _ = Value("time_s");
        double? delayS = Value("delay_s") ?? Value("range_m") / Physics.LightSpeedMPerS;
        double? thetaRad = Value("theta_deg") * Radians, phiRad = Value("phi_deg", LargestAzimuthDeg) * Radians;
        if (thetaRad is < -1e-6 or > Math.PI + 1e-6)
        {
            bool mayBeAnAngle = Math.Abs(thetaRad.Value) <= Math.Tau;
            Fault ??= new(
                mayBeAnAngle ? "theta_deg lies outside 0 to 180" : "theta_deg lies outside 0 to 180 by more than half a turn",
                "Give the polar angle from +z, which is 90° minus the elevation, or name the column elevation_deg.",
                mayBeAnAngle ? RowFault.Rare : RowFault.Minority);
        }

        double? statedS = delayS is null ? null : Value("range_std_m") / Physics.LightSpeedMPerS;
        double delayStdS = Deviation(delayS, "delay_std_s", 1, statedS ?? defaults.DelayStdS);
        if (delayStdS > 1e-3 && delayS < 1e-3)
            Fault ??= DeviationInNs;
        double thetaStdRad = Deviation(thetaRad, "theta_std_deg", Radians, defaults.ThetaStdRad), phiStdRad = Deviation(phiRad, "phi_std_deg", Radians, defaults.PhiStdRad);
        double cross = Math.Clamp(Value("theta_phi_correlation") ?? 0, -1, 1) * thetaStdRad * phiStdRad;
        return new()
        {
            DelayS = delayS,
            ThetaRad = thetaRad,
            PhiRad = phiRad,
            Covariance = new(new(delayStdS * delayStdS, 0, 0), new(0, thetaStdRad * thetaStdRad, cross), new(0, cross, phiStdRad * phiStdRad)),
            PowerDb = Value("power_db", LargestLevelDb),
            SnrDb = Value("snr_db", LargestLevelDb),
            DopplerHz = Value("doppler_hz", LargestDopplerHz),
            DopplerStdHz = Value("doppler_std_hz"),
            Weights = (Value("v_re"), Value("v_im"), Value("h_re"), Value("h_im")) is ({ } vRe, { } vIm, { } hRe, { } hIm) ? (new Complex(vRe, vIm), new Complex(hRe, hIm)) : null,
        };
    }

    public void Dispose() => Table.Dispose();

    private double? Value(string column, double largest = Overflow)
    {
        int index = _columns[column];
        double? value = Table.NumberOrInfinity(index);
        if (value is not { } number || Math.Abs(number) <= largest)
            return value;
        string name = Table.ColumnNames[index];
        if (Math.Abs(number) > Overflow && Fault?.Cure is null)
            Fault = new($"the value in column '{name}' has overflowed, or is not a finite number", LeaveEmpty, RowFault.Minority);
        Fault ??= new($"the value in column '{name}' is too large to be a measurement", null, RowFault.Rare);
        return value;
    }

    private double Deviation(double? value, string column, double unit, double? fallback)
    {
        if (value is null)
            return 0;
        double deviation = Value(column) * unit ?? fallback
            ?? throw Table.Error(
                $"nothing says how precise this path is: {NameOf(column)} is missing",
                $"Add that column, or set source.{NameOf(column)} in the profile.");
        if (deviation < 0 && Fault?.Cure is null)
            Fault = new($"{NameOf(column)} is negative", "Give a standard deviation.", RowFault.Minority);
        return deviation;
    }

    private string NameOf(string deviation) =>
        deviation == "delay_std_s" && !Has(deviation) && (Has("range_m") || Has("range_std_m")) ? "range_std_m" : deviation;
}
