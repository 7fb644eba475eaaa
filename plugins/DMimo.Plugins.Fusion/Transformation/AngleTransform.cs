namespace DMimo.Plugins.Fusion;

/// <summary>Turns whichever of a path's local angles were measured into independent global cones.</summary>
internal sealed class AngleTransform(AccessPoint ap, double floorRad)
{
    // An angle that is less certain than this locates nothing, and is far from Gaussian.
    private const double UselessVariance = 0.6 * 0.6;

    private readonly double _floor = floorRad * floorRad;

    /// <summary>The cones, and the global heading if they fix one.</summary>
    public (AngleEstimate[] Angles, Vec3? Heading) Of(PathEstimate path)
    {
        Mat3 covariance = path.Covariance;
        if (path is { ThetaRad: { } thetaRad, PhiRad: { } phiRad })
            return OfDirection(new(thetaRad, phiRad), covariance);
        if (path.PhiRad is { } azimuthRad)
        {
            (Vec3 forward, _, Vec3 across) = new Direction(Math.PI / 2, azimuthRad).Frame();
            return ([new(ap.Orientation * across, 0, covariance.Z.Z + _floor) { Side = ap.Orientation * forward }], null);
        }

        return (path.ThetaRad is { } polarRad ? [Cone(Vec3.Axis(2), Math.Cos(polarRad), Math.Pow(Math.Sin(polarRad), 2) * covariance.Y.Y)] : [], null);
    }

    private (AngleEstimate[], Vec3?) OfDirection(Direction direction, in Mat3 covariance)
    {
        (Vec3 radial, Vec3 theta, Vec3 phi) = direction.Frame();
        double sine = Math.Sin(direction.ThetaRad), a = covariance.Y.Y, b = sine * covariance.Y.Z, c = sine * sine * covariance.Z.Z;
        if (ap.Array?.ConeAxis is { } axis)
        {
            (double x, double y) = (axis.Dot(theta), axis.Dot(phi));
            return ([Cone(axis, axis.Dot(radial), Math.Max(0, a * x * x + 2 * b * x * y + c * y * y))], null);
        }

        // The principal axes of the error ellipse on the sphere.
        (double turnSine, double turnCosine) = Math.SinCos(0.5 * Math.Atan2(2 * b, a - c));
        double middle = (a + c) / 2, spread = double.Hypot((a - c) / 2, b);
        Vec3 heading = ap.Orientation * radial;
        var narrow = new AngleEstimate(ap.Orientation * (turnCosine * phi - turnSine * theta), 0, Math.Max(0, middle - spread) + _floor) { Side = heading };
        var wide = new AngleEstimate(ap.Orientation * (turnCosine * theta + turnSine * phi), 0, middle + spread + _floor) { Side = heading };
        return wide.Variance < UselessVariance ? ([narrow, wide], heading) : (narrow.Variance < UselessVariance ? [narrow] : [], null);
    }

    private AngleEstimate Cone(Vec3 localAxis, double cosine, double variance) => new(ap.Orientation * localAxis, cosine, variance + _floor);
}
