using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>
/// Weighted least squares for a position and a clock offset, each measurement weighted as it was associated.
/// </summary>
/// <param name="hasOffset">Whether the ranges share an unknown offset.</param>
/// <param name="addsUnseen">Whether to allow for errors that no residual shows.</param>
internal struct NormalEquations(bool hasOffset, bool addsUnseen)
{
    // Errors that move all measurements as a shifted UE would leave no residual. These parts of the stated variances
    // stand for them. Angles need less, because their biases are among the lasting terms.
    private const double UnseenRangeShare = 0.5;
    private const double UnseenAngleShare = 0.1;

    private Vec3 _gradient;
    private double _offsetGradient;
    private double _quartic;

    /// <summary>The information on position and offset, whether or not the offset is unknown.</summary>
    public PositionInformation Information { get; private set; }

    /// <summary>The information on the position alone.</summary>
    public readonly Mat3 OnPosition => hasOffset ? Information.Equivalent : Information.Position;

    /// <summary>
    /// The curvature that Gauss-Newton leaves out, in 1/m². As damping, it keeps weak directions from overshooting.
    /// </summary>
    public double Bending { get; private set; }

    /// <summary>Adds an AP's likeliest sighting.</summary>
    public void Add(View view, in LinkPrediction link, in Association association)
    {
        if (association.Best?.Measurement is not { } measurement)
            return;
        if (measurement.Range is { } range)
        {
            double varianceM2 = Math.Max(1, association.Scales.Range) * range.VarianceM2;
            double blurM2 = link.RangeBlurM2 + (addsUnseen ? UnseenRangeShare * varianceM2 : 0);
            (double precision, double excessM) = association.RangeClasses.Weigh(varianceM2, blurM2, link.DistanceM);
            double weight = association.Chance * precision;
            double residualM = view.Wrapped(range.ValueM - link.RangeM) - excessM;
            Information += PositionInformation.OfRange(link.Radial, weight, Synchronisation.Aps);
            _gradient += weight * residualM * link.Radial;
            _offsetGradient += weight * residualM;
            _quartic += weight / (4 * link.DistanceM * link.DistanceM);
            Bending += weight * Math.Abs(residualM) / link.DistanceM;
        }

        for (int i = 0; i < measurement.Angles.Count; i++)
        {
            AngleEstimate cone = measurement.Angles[i];
            double variance = Math.Max(1, association.Scales.Angle) * cone.Variance;
            double blur = link.AngleBlur + (addsUnseen ? UnseenAngleShare * variance : 0);
            double weight = association.Chance * association.AngleClasses.Weigh(variance, blur, link.DistanceM).Precision;
            double residual = link.ResidualOf(cone);
            Vec3 slope = (cone.Axis - cone.Axis.Dot(link.Radial) * link.Radial) / link.DistanceM;
            Information += new PositionInformation(weight * Mat3.Outer(slope));
            _gradient += weight * residual * slope;
            Bending += weight * Math.Abs(residual) / (link.DistanceM * link.DistanceM);
        }
    }

    /// <summary>The position's covariance, which is never wider than the area.</summary>
    public readonly Mat3 Covariance(in FreeSpace space) => space.Inverse(OnPosition + space.AreaPrior);

    /// <summary>
    /// The same where ranges fix the position even in a direction across them all, as in the plane of the APs.
    /// A move δ that way lengthens each by δ²/2d, which adds δ⁴·Σ w/4d² to χ².
    /// </summary>
    public readonly Mat3 CurvedCovariance(in FreeSpace space) =>
        space.Inverse(OnPosition + space.AreaPrior + Math.Sqrt(_quartic) * Mat3.Identity);

    /// <summary>One Gauss-Newton step, and the fall of the squared error that it promises.</summary>
    public readonly (Vec3 PositionM, double OffsetM, double Gain) Step(in FreeSpace space, double damping)
    {
        double perOffset = hasOffset && Information.Offset > 0 ? 1 / Information.Offset : 0;
        Vec3 gradient = _gradient - perOffset * _offsetGradient * Information.Coupling;
        Vec3 stepM = space.Inverse(OnPosition + space.AreaPrior + damping * Mat3.Identity) * gradient;
        return (stepM, perOffset * (_offsetGradient - Information.Coupling.Dot(stepM)), stepM.Dot(gradient));
    }
}
