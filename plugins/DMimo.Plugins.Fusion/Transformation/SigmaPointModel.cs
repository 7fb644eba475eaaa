using DMimo.Dsp;

namespace DMimo.Plugins.Fusion;

/// <summary>Takes each path for a line of sight, and keeps those that could then have started in the area.</summary>
internal sealed class SigmaPointModel(SigmaPointSettings settings, Site site, AccessPoint ap) : IMeasurementModel
{
    private const double FirstArrivalOdds = 10;
    private const double LaterArrivalOdds = 0.5;
    private const double ClearSnrDb = 17;
    private const double GateDeviations = 4;
    private const double GateMarginM = 0.3;

    private readonly AngleTransform _angles = new(ap, double.DegreesToRadians(settings.AngleStdDeg));
    private readonly double _farthestM = site.Area.FarthestDistanceM(ap.PositionM);

    public IReadOnlyList<Measurement> Transform(PathSet paths) => Transform(paths, wantsStrays: false);

    public IReadOnlyList<Measurement> TransformStrays(PathSet paths) => Transform(paths, wantsStrays: true);

    private List<Measurement> Transform(PathSet paths, bool wantsStrays)
    {
        PathEstimate[] finite = [.. paths.Paths.Where(path => double.IsFinite((path.DelayS ?? 0) + (path.ThetaRad ?? 0) + (path.PhiRad ?? 0)))];
        double firstS = double.PositiveInfinity, strongestDb = double.NegativeInfinity;
        double clearDb = Math.Min(finite.Max(path => path.SnrDb) ?? 0, ClearSnrDb);
        foreach (PathEstimate path in finite.Where(path => !(path.SnrDb < clearDb)))
        {
            firstS = Math.Min(firstS, path.DelayS ?? firstS);
            strongestDb = Math.Max(strongestDb, PowerAtOneMetreDb(path) ?? strongestDb);
        }

        var measurements = new List<Measurement>(finite.Length);
        foreach (PathEstimate path in finite)
        {
            RangeEstimate? range = RangeOf(path);
            bool isDistance = site.Synchronisation == Synchronisation.Ue;
            (AngleEstimate[] angles, Vec3? heading) = _angles.Of(path);
            PositionEstimate? position = isDistance && range is { } distance && heading is { } unit ? InverseSigmaPoints(ap.PositionM, distance, unit, angles) : null;
            bool isStray = (isDistance && IsTooFar(range)) || (position is { } end && !IsNearArea(end));
            if ((range is null && angles.Length == 0) || isStray != wantsStrays)
                continue;

            // A reflection comes later, and has lost power beyond what its length explains.
            double lossDb = Math.Clamp(strongestDb - PowerAtOneMetreDb(path) ?? 0, 0, 20);
            double odds = (path.DelayS > firstS ? LaterArrivalOdds : FirstArrivalOdds) * Decibels.ToAmplitude(-lossDb);

            // Near the extractor's threshold, a path is likely a chance peak of the diffuse multipath.
            odds *= Decibels.ToPower(2 * Math.Clamp(path.SnrDb - ClearSnrDb ?? 0, -10, 0));
            measurements.Add(new(path) { Range = range, Angles = angles, Heading = heading, Position = position, DirectOdds = odds });
        }

        return measurements;
    }

    /// <summary>
    /// The mean and covariance of a path's end point, from six sigma points of its range and angles that are put through the
    /// inverse of the measurement function (García-Fernández et al., 2015, as the paper uses it).
    /// </summary>
    internal static PositionEstimate InverseSigmaPoints(Vec3 originM, RangeEstimate range, Vec3 heading, ReadOnlySpan<AngleEstimate> angles)
    {
        Span<Vec3> points = stackalloc Vec3[6];
        double reachM = Math.Sqrt(3 * range.VarianceM2);
        (points[0], points[1]) = ((range.ValueM + reachM) * heading, (range.ValueM - reachM) * heading);
        for (int i = 0; i < 2; i++)
        {
            (double sine, double cosine) = Math.SinCos(Math.Sqrt(3 * angles[i].Variance));
            Vec3 across = (angles[i].Axis - angles[i].Axis.Dot(heading) * heading).Normalised();
            (points[2 + 2 * i], points[3 + 2 * i]) = (range.ValueM * (cosine * heading + sine * across), range.ValueM * (cosine * heading - sine * across));
        }

        Vec3 mean = default;
        foreach (Vec3 point in points)
            mean += point / points.Length;
        Mat3 covariance = default;
        foreach (Vec3 point in points)
            covariance += 1.0 / points.Length * Mat3.Outer(point - mean);
        return new(originM + mean, covariance);
    }

    private RangeEstimate? RangeOf(PathEstimate path) => path.DelayS is { } delayS && site.Synchronisation != Synchronisation.None
        ? new(Physics.LightSpeedMPerS * (delayS - ap.DelayOffsetS), Physics.LightSpeedMPerS * Physics.LightSpeedMPerS * path.Covariance.X.X + settings.RangeStdM * settings.RangeStdM)
        : null;

    private double? PowerAtOneMetreDb(PathEstimate path) =>
        site.Synchronisation == Synchronisation.Ue && RangeOf(path) is { } range ? path.PowerDb + 2 * Decibels.FromPower(Math.Max(range.ValueM, 0.1)) : path.PowerDb;

    private bool IsTooFar(RangeEstimate? range) =>
        range is { } known && known.ValueM > _farthestM + GateMarginM + GateDeviations * Math.Sqrt(known.VarianceM2);

    private bool IsNearArea(PositionEstimate position)
    {
        Vec3 outside = position.MeanM - site.Area.Clamp(position.MeanM);
        double distanceM = outside.Length;
        return distanceM <= GateMarginM || distanceM <= GateMarginM + GateDeviations * Math.Sqrt(position.CovarianceM2.Quadratic(outside / distanceM));
    }
}
