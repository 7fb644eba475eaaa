using DMimo.Formats.Tables;

namespace DMimo.Formats.Results;

/// <summary>Writes paths.csv: a row for each path. <see cref="PathsCsvReader"/> reads it.</summary>
internal static class PathsCsv
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "time_s", "ap", "delay_s", "theta_deg", "phi_deg", "power_db", "doppler_hz", "v_re", "v_im", "h_re", "h_im",
        "delay_std_s", "theta_std_deg", "phi_std_deg", "doppler_std_hz", "theta_phi_correlation", "snr_db", "had_likelihood",
    ];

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
