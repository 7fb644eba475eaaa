using System.Numerics;
using DMimo.Formats.Tables;

namespace DMimo.Formats.Results;

/// <summary>Reads a paths.csv, ours or another estimator's. A missing column or an empty cell was not measured.</summary>
internal sealed class PathsCsvReader : IDisposable
{
    private const double Radians = Math.PI / 180;

    private readonly Dictionary<string, int> _columns;

    public PathsCsvReader(string path)
    {
        Table = new(path, "time_s", "ap");
        try
        {
            _columns = PathsCsv.Columns.ToDictionary(name => name, Table.Column);
            if (!Has("delay_s") && !Has("theta_deg") && !Has("phi_deg"))
                throw new InputException(path, "the table has none of the columns delay_s, theta_deg and phi_deg", "Name the columns so, with delays in seconds and angles in degrees.");
        }
        catch (InputException)
        {
            Table.Dispose();
            throw;
        }
    }

    public TableReader Table { get; }

    public double TimeS => Table.Number(_columns["time_s"]);

    public ReadOnlySpan<char> ApId => Table.Text(_columns["ap"]);

    /// <summary>Whether the current row's path came with an angular likelihood, which the table does not hold.</summary>
    public bool HadLikelihood => Value("had_likelihood") > 0;

    /// <summary>The current row's path. A deviation that the row lacks comes from <paramref name="defaults"/>.</summary>
    public PathEstimate ReadPath(SignalDescription defaults)
    {
        double? delayS = Value("delay_s"), thetaRad = Value("theta_deg") * Radians, phiRad = Value("phi_deg") * Radians;
        if (thetaRad is < -1e-6 or > Math.PI + 1e-6)
            throw Table.Error("theta_deg lies outside 0 to 180", "Give the polar angle from +z, which is 90° minus the elevation, or name the column elevation_deg.");
        double delayStdS = Deviation(delayS, "delay_std_s", 1, defaults.DelayStdS);
        if (delayStdS > 1e-3 && delayS < 1e-3)
            throw Table.Error("delay_std_s is more than a millisecond", "It looks like ns; give seconds, or name the column delay_std_ns.");
        double thetaStdRad = Deviation(thetaRad, "theta_std_deg", Radians, defaults.ThetaStdRad), phiStdRad = Deviation(phiRad, "phi_std_deg", Radians, defaults.PhiStdRad);
        double cross = Math.Clamp(Value("theta_phi_correlation") ?? 0, -1, 1) * thetaStdRad * phiStdRad;
        return new()
        {
            DelayS = delayS,
            ThetaRad = thetaRad,
            PhiRad = phiRad,
            Covariance = new(new(delayStdS * delayStdS, 0, 0), new(0, thetaStdRad * thetaStdRad, cross), new(0, cross, phiStdRad * phiStdRad)),
            PowerDb = Value("power_db"),
            SnrDb = Value("snr_db"),
            DopplerHz = Value("doppler_hz"),
            DopplerStdHz = Value("doppler_std_hz"),
            Weights = (Value("v_re"), Value("v_im"), Value("h_re"), Value("h_im")) is ({ } vRe, { } vIm, { } hRe, { } hIm) ? (new Complex(vRe, vIm), new Complex(hRe, hIm)) : null,
        };
    }

    public void Dispose() => Table.Dispose();

    private bool Has(string column) => _columns[column] >= 0;

    private double? Value(string column) => Table.OptionalNumber(_columns[column]);

    private double Deviation(double? value, string column, double unit, double? fallback) => value is null ? 0 : (Value(column) * unit ?? fallback) switch
    {
        null => throw Table.Error($"nothing says how precise this path is: {column} is missing", $"Add that column, or set source.{column} in the profile."),
        < 0 => throw Table.Error($"{column} is negative", "Give a standard deviation."),
        { } deviation => deviation,
    };
}
