namespace DMimo.Plugins.Tracking;

/// <summary>The running mean of one link's residuals, and of their squares over their stated variances.</summary>
internal struct ResidualMoments()
{
    // The stated variance counts as this many residuals, and the oldest fade once there are as many as the memory.
    private const double PriorSamples = 40;
    private const double MemorySamples = 200;

    // Three deviations. Beyond that the classes take over, and one outlier must not mark a link for long.
    private const double MostSquare = 9;

    private double _weight;

    /// <summary>The mean over the whole track.</summary>
    public double Mean { get; private set; }

    public double MeanSquare { get; private set; } = 1;

    public readonly bool IsEmpty => _weight == 0;

    public void Learn(double residual, double variance, double weight)
    {
        if (!(weight > 0))
            return;
        _weight += weight;
        Mean += weight / _weight * (residual - Mean);
        double square = Math.Min(residual * residual / variance, MostSquare * MeanSquare);
        MeanSquare += weight / Math.Min(PriorSamples + _weight, MemorySamples) * (square - MeanSquare);
    }
}
