namespace DMimo.Plugins.Fusion;

/// <summary>The factors by which one AP's real errors exceed the variances that it states, learnt from its residuals.</summary>
internal sealed class ApNoise
{
    private Scale _range = new();
    private Scale _angle = new();

    public double RangeScale => _range.Value;

    public double AngleScale => _angle.Value;

    public void Learn(Cluster cluster, Sighting sighting)
    {
        Vec3 line = cluster.Position.MeanM - sighting.Ap.PositionM, heading = line.Normalised();
        Mat3 covariance = cluster.Position.CovarianceM2;
        if (sighting.HasRange)
            _range.Learn(sighting.RangeM - cluster.RangeAt(sighting.Ap), sighting.RangeVariance, covariance.Quadratic(heading));
        foreach (AngleEstimate angle in sighting.Angles)
        {
            double cosine = angle.Axis.Dot(heading);
            _angle.Learn(angle.Cosine - cosine, angle.Variance, covariance.Quadratic((angle.Axis - cosine * heading) / line.Length));
        }
    }

    private struct Scale()
    {
        // The stated variance counts as this many residuals, and the oldest fade once there are as many as the memory.
        private const int PriorSamples = 40;
        private const int Memory = 200;

        // A residual says little about a measurement that the fit follows closely.
        private const double MostLeverage = 0.8;

        // An AP that is trusted too much pulls the fit to itself, which makes it look better still.
        private const double Least = 0.25;

        private int _samples = PriorSamples;

        public double Value { get; private set; } = 1;

        public void Learn(double error, double variance, double fittedVariance)
        {
            if (!(fittedVariance < MostLeverage * variance))
                return;
            _samples = Math.Min(_samples + 1, Memory);
            Value = Math.Clamp(Value * (1 + (Math.Min(error * error / (variance - fittedVariance), 9) - 1) / _samples), Least, 100);
        }
    }
}
