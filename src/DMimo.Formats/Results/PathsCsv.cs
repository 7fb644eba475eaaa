using DMimo.Formats.Tables;

namespace DMimo.Formats.Results;

/// <summary>paths.csv: a row for each path.</summary>
public static class PathsCsv
{
    internal static IReadOnlyList<string> Columns { get; } =
    [
        "time_s", "ap", "delay_s", "theta_deg", "phi_deg", "power_db", "doppler_hz", "v_re", "v_im", "h_re", "h_im",
        "delay_std_s", "theta_std_deg", "phi_std_deg", "doppler_std_hz", "theta_phi_correlation", "snr_db", "had_likelihood",
    ];

    /// <summary>
    /// Where a table has each column that is understood, by its usual name; −1 for one that it lacks. Ranges count only
    /// where there are no delays.
    /// </summary>
    /// <exception cref="InputException">The table has neither delays nor angles.</exception>
    public static Dictionary<string, int> ColumnsIn(TableReader table)
    {
        Dictionary<string, int> columns = Columns.ToDictionary(name => name, table.Column);
        bool Has(string name) => columns[name] >= 0;
        columns["range_m"] = Has("delay_s") ? -1 : table.Column("range_m");
        bool hasDelays = Has("delay_s") || Has("range_m");
        columns["range_std_m"] = Has("delay_std_s") || !hasDelays ? -1 : table.Column("range_std_m");
        if (hasDelays || Has("theta_deg") || Has("phi_deg"))
            return columns;
        throw new InputException(
            table.Path,
            "the table has none of the columns delay_s, theta_deg and phi_deg",
            "Name the columns so, with delays in seconds and angles in degrees. Ranges in metres are range_m.");
    }

    /// <summary>Makes the file with its header.</summary>
    public static TableWriter Create(string path) => new(path, Columns);

    /// <summary>Writes one path. <paramref name="hadLikelihood"/> marks that its snapshot told more than a table can hold.</summary>
    public static void Write(TableWriter table, Envelope envelope, PathEstimate path, bool hadLikelihood = false)
    {
        const double Degrees = 180 / Math.PI;
        Mat3 covariance = path.Covariance;
        double? delayStdS = Deviation(path.DelayS, covariance.X.X), thetaStdRad = Deviation(path.ThetaRad, covariance.Y.Y), phiStdRad = Deviation(path.PhiRad, covariance.Z.Z);
        table.Number(envelope.TimeS).Text(envelope.Ap.Id)
            .Number(path.DelayS, "G10").Number(path.ThetaRad * Degrees, "F3").Number(path.PhiRad * Degrees, "F3").Number(path.PowerDb, "F2").Number(path.DopplerHz, "F2")
            .Number(path.Weights?.V.Real, "G5").Number(path.Weights?.V.Imaginary, "G5").Number(path.Weights?.H.Real, "G5").Number(path.Weights?.H.Imaginary, "G5")
            .Number(delayStdS, "G4").Number(thetaStdRad * Degrees, "G4").Number(phiStdRad * Degrees, "G4").Number(path.DopplerStdHz, "G3")
            .Number(covariance.Y.Z / (thetaStdRad * phiStdRad), "F4").Number(path.SnrDb, "F1").Number(hadLikelihood ? 1 : null).EndRow();
    }

    private static double? Deviation(double? value, double variance) => value is null || !(variance > 0) ? null : Math.Sqrt(variance);
}
