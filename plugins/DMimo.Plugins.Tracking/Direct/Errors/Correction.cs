namespace DMimo.Plugins.Tracking;

/// <summary>
/// All that a measurement does to a Gaussian belief N(μ, C) about a link's range and two angles (Minka, 2001):
/// μ ← μ + C·g and C ← C − C·G·C. That is the exact mean and covariance afterwards, whatever the shape of the error.
/// </summary>
/// <param name="Ratio">Z, the likelihood of the measurement over its likelihood as clutter.</param>
/// <param name="Gradient">g = ∂ log Z / ∂μ.</param>
/// <param name="Curvature">G = −∂² log Z / ∂μ².</param>
internal readonly record struct Correction(double Ratio, Vec3 Gradient, Mat3 Curvature)
{
    /// <summary>What a measurement that says nothing does.</summary>
    public static Correction None { get; } = new(1, default, default);
}

/// <summary>
/// Adds up corrections that exclude each other: Z = ΣZᵢ, g = Σwᵢ·gᵢ, G = Σwᵢ·(Gᵢ − gᵢ·gᵢᵀ) + g·gᵀ, wᵢ = Zᵢ/Z.
/// </summary>
internal struct CorrectionSum(double uninformativeRatio)
{
    private Vec3 _gradient;
    private Mat3 _curvature;

    public double Ratio { get; private set; } = uninformativeRatio;

    public readonly Correction Total
    {
        get
        {
            Vec3 gradient = _gradient / Ratio;
            return new(Ratio, gradient, 1 / Ratio * _curvature + Mat3.Outer(gradient));
        }
    }

    public void Add(double ratio, Vec3 gradient, in Mat3 curvature)
    {
        Ratio += ratio;
        _gradient += ratio * gradient;
        _curvature += ratio * (curvature - Mat3.Outer(gradient));
    }
}
