namespace DMimo.Plugins.Fusion;

/// <summary>
/// Learns from the residuals of clusters with spare measurements: how noisy each AP really is, and what share of the errors
/// lasts from one step to the next.
/// </summary>
internal sealed class NoiseLearner(int apCount)
{
    private const int Memory = 100;
    private const int PriorSamples = 8;
    private const double SameUeM = 0.5;

    // A residual says little about a measurement that the fit follows closely.
    private const double MostLeverage = 0.8;

    private readonly ApNoise[] _noise = [.. Enumerable.Range(0, apCount).Select(_ => new ApNoise())];
    private List<(Vec3 PositionM, Dictionary<int, double> Errors)> _previous = [];
    private double _lagProducts = 0.5 * PriorSamples;
    private double _squares = PriorSamples;

    /// <summary>The correlation of an AP's range errors in successive steps.</summary>
    public double LastingShare => Math.Clamp(_lagProducts / _squares, 0.1, 1);

    public ApNoise this[AccessPoint ap] => _noise[ap.Index];

    public void Learn(IReadOnlyList<Cluster> clusters)
    {
        List<(Vec3, Dictionary<int, double>)> current = [];
        foreach (Cluster cluster in clusters.Where(cluster => cluster.Support.Length >= 3))
        {
            Dictionary<int, double> errors = [];
            foreach (Sighting sighting in cluster.Support)
                Learn(cluster, sighting, errors);
            current.Add((cluster.Position.MeanM, errors));
            if (_previous.Find(earlier => (earlier.PositionM - cluster.Position.MeanM).Length < SameUeM).Errors is { } before)
                Correlate(errors, before);
        }

        _previous = current;
    }

    private static double? Normalised(double error, double variance, double fittedVariance) =>
        fittedVariance < MostLeverage * variance ? Math.Clamp(error / Math.Sqrt(variance - fittedVariance), -3, 3) : null;

    private static double Updated(double scale, double normalisedError, int samples) =>
        Math.Clamp(scale * (1 + (normalisedError * normalisedError - 1) / Math.Min(samples + PriorSamples, Memory)), 0.1, 100);

    private void Learn(Cluster cluster, Sighting sighting, Dictionary<int, double> errors)
    {
        ApNoise noise = _noise[sighting.Ap.Index];
        Vec3 line = cluster.Position.MeanM - sighting.Ap.PositionM, heading = line.Normalised();
        Mat3 covariance = cluster.Position.CovarianceM2;
        if (sighting.HasRange && Normalised(sighting.RangeM - cluster.RangeAt(sighting.Ap), sighting.RangeVariance, covariance.Quadratic(heading)) is { } rangeError)
        {
            noise.RangeScale = Updated(noise.RangeScale, rangeError, noise.RangeSamples = Math.Min(noise.RangeSamples + 1, Memory));
            errors[sighting.Ap.Index] = rangeError;
        }

        foreach (AngleEstimate angle in sighting.Angles)
        {
            double cosine = angle.Axis.Dot(heading);
            if (Normalised(angle.Cosine - cosine, angle.Variance, covariance.Quadratic((angle.Axis - cosine * heading) / line.Length)) is { } angleError)
                noise.AngleScale = Updated(noise.AngleScale, angleError, noise.AngleSamples = Math.Min(noise.AngleSamples + 1, Memory));
        }
    }

    private void Correlate(Dictionary<int, double> errors, Dictionary<int, double> before)
    {
        double kept = 1 - 1.0 / (Memory * Math.Max(1, errors.Count));
        foreach ((int ap, double error) in errors)
        {
            if (before.TryGetValue(ap, out double earlier))
                (_lagProducts, _squares) = (kept * _lagProducts + error * earlier, kept * _squares + (error * error + earlier * earlier) / 2);
        }
    }
}
