namespace DMimo.Studies;

/// <summary>One measured value of a path against what a pose predicts.</summary>
/// <param name="IsRange">A range in metres, or else an angle in radians.</param>
/// <param name="Error">Measured minus predicted.</param>
/// <param name="Variance">The variance that the path states.</param>
/// <param name="ByUe">The prediction's slope by the UE's position; that by the AP's is its opposite.</param>
/// <param name="ByTurn">Its slope by a small turn of the AP about the global axes.</param>
internal readonly record struct Residual(bool IsRange, double Error, double Variance, Vec3 ByUe, Vec3 ByTurn)
{
    /// <summary>Its slope by a stretch of measured directions along each of the AP's own axes.</summary>
    public Vec3 ByStretch { get; init; }
}

internal static class PathResiduals
{
    public static List<Residual> Of(PathEstimate path, PathSet set, AccessPoint ap, Sighting sighting, Synchronisation synchronisation)
    {
        const double C = Physics.LightSpeedMPerS;
        Vec3 placeM = sighting.PositionAt(set.Envelope.TimeS);
        Vec3 line = placeM - ap.PositionM;
        double distanceM = Math.Max(line.Length, 1e-3);
        Vec3 heading = line / distanceM;
        var residuals = new List<Residual>(3);
        if (path.DelayS is { } delayS && synchronisation != Synchronisation.None)
        {
            double errorM = C * (delayS - ap.DelayOffsetS) - distanceM - sighting.OffsetM;
            residuals.Add(new(true, set.DelayPeriodS is { } periodS ? Math.IEEERemainder(errorM, C * periodS) : errorM, C * C * path.Covariance.X.X, heading, default));
        }

        Direction local = ap.DirectionTo(placeM);
        (Vec3 radial, Vec3 theta, Vec3 phi) = local.Frame();
        double sine = Math.Sin(local.ThetaRad);
        void AddAngle(double errorRad, double variance, Vec3 localAlong)
        {
            Vec3 along = ap.Orientation * localAlong;
            residuals.Add(new(false, errorRad, variance, along / distanceM, along.Cross(heading)) { ByStretch = localAlong.Times(radial) });
        }

        if (path.ThetaRad is { } thetaRad)
            AddAngle(thetaRad - local.ThetaRad, path.Covariance.Y.Y, theta);
        if (path.PhiRad is { } phiRad)
            AddAngle(sine * Math.IEEERemainder(phiRad - local.PhiRad, Math.Tau), sine * sine * path.Covariance.Z.Z, phi);
        return residuals;
    }
}
