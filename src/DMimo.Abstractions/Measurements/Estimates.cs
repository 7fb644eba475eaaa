namespace DMimo;

/// <summary>A measured distance.</summary>
/// <param name="ValueM">The distance.</param>
/// <param name="VarianceM2">Its variance.</param>
public readonly record struct RangeEstimate(double ValueM, double VarianceM2);

/// <summary>
/// One measured angle, as the cone <c>Axis · u = Cosine</c> on which the unit vector u from the AP to the UE lies.
/// A linear array or a polar angle gives a true cone; an azimuth gives a flat one, with a cosine of 0.
/// </summary>
/// <param name="Axis">The cone's unit axis.</param>
/// <param name="Cosine">The cosine of its half angle.</param>
/// <param name="Variance">The variance of the cosine.</param>
public readonly record struct AngleEstimate(Vec3 Axis, double Cosine, double Variance)
{
    /// <summary>Where only half of the cone is meant, a vector that points to that half.</summary>
    public Vec3 Side { get; init; }
}

/// <summary>A Gaussian position.</summary>
/// <param name="MeanM">The mean.</param>
/// <param name="CovarianceM2">The covariance.</param>
public readonly record struct PositionEstimate(Vec3 MeanM, Mat3 CovarianceM2);
