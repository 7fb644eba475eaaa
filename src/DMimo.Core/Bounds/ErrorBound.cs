using DMimo.Geometry;

namespace DMimo.Bounds;

/// <summary>The position error bound at one point, on the area's free axes.</summary>
public sealed class ErrorBound
{
    // Less than this share of the information is rounding, not knowledge.
    private const double Negligible = 1e-12;

    private readonly PositionInformation _total;
    private readonly Mat3 _covariance;

    /// <summary>The bound of the summed information of some APs.</summary>
    public ErrorBound(PositionInformation information, Area area)
    {
        _total = information;
        var space = new FreeSpace(area);
        double scale = space.Restrict(information.Position).Trace;

        // A fixed axis is given a negative eigenvalue, which tells it from the others.
        (double Value, Vec3 Axis)[] axes = [.. PrincipalAxes.Of(space.Restrict(information.Equivalent) - (scale > 0 ? scale : 1) * Mat3.Diagonal(area.FixedAxes)).Skip(3 - area.Dimensions)];
        Axes = [.. axes.Select(axis => (Upright(axis.Axis), axis.Value > Negligible * scale ? 1 / Math.Sqrt(axis.Value) : double.PositiveInfinity))];
        PebM = Math.Sqrt(Axes.Sum(axis => axis.DeviationM * axis.DeviationM));
        _covariance = double.IsFinite(PebM) ? Axes.Aggregate(default(Mat3), (sum, axis) => sum + Mat3.Outer(axis.DeviationM * axis.Direction)) : default;
    }

    /// <summary>√tr(F⁻¹), the least RMSE of an unbiased estimator. Infinite if some direction is unobserved, and never NaN.</summary>
    public double PebM { get; }

    /// <summary>The error ellipsoid's axes with one deviation along each, the longest first. An unobserved direction's is infinite.</summary>
    public IReadOnlyList<(Vec3 Direction, double DeviationM)> Axes { get; }

    /// <summary>
    /// One AP's share, tr(F⁻¹·F_k·F⁻¹) / tr(F⁻¹): the percentage by which PEB² falls when that AP's information rises by one percent.
    /// The shares of all APs add up to 1. Null if the bound is infinite.
    /// </summary>
    public double? ShareOf(PositionInformation part)
    {
        Vec3 offset = _total.Offset > 0 ? _total.Coupling / _total.Offset : default;
        Mat3 own = part.Position - Mat3.Outer(part.Coupling, offset) - Mat3.Outer(offset, part.Coupling) + part.Offset * Mat3.Outer(offset);
        return double.IsFinite(PebM) ? _covariance.Sandwich(own).Trace / _covariance.Trace : null;
    }

    /// <summary>The PEB alone, without the eigenvectors where it is plainly finite.</summary>
    internal static double PebOf(in PositionInformation information, Area area, in FreeSpace space)
    {
        double variance = space.TraceOfInverse(information.Equivalent);
        return variance > 0 && variance * information.Position.Trace < 1e5 ? Math.Sqrt(variance) : new ErrorBound(information, area).PebM;
    }

    private static Vec3 Upright(Vec3 axis) => (Enumerable.Range(0, 3).Select(i => axis[i]).MaxBy(Math.Abs) < 0 ? -axis : axis) + default(Vec3);
}
