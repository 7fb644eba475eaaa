namespace DMimo;

/// <summary>A direction from an AP towards a source.</summary>
/// <param name="ThetaRad">The polar angle from +z.</param>
/// <param name="PhiRad">The azimuth from +x towards +y.</param>
public readonly record struct Direction(double ThetaRad, double PhiRad)
{
    /// <summary>The unit vector that points this way.</summary>
    public Vec3 Unit => Frame().Radial;

    /// <summary>The direction of a vector of any length, with θ in [0, π] and φ in [−π, π].</summary>
    public static Direction Of(Vec3 vector) =>
        new(Math.Atan2(Math.Sqrt(vector.X * vector.X + vector.Y * vector.Y), vector.Z), Math.Atan2(vector.Y, vector.X));

    /// <summary>The three spherical unit vectors. V is the field along Theta, H the field along Phi.</summary>
    public (Vec3 Radial, Vec3 Theta, Vec3 Phi) Frame()
    {
        (double sinTheta, double cosTheta) = Math.SinCos(ThetaRad);
        (double sinPhi, double cosPhi) = Math.SinCos(PhiRad);
        return (new(sinTheta * cosPhi, sinTheta * sinPhi, cosTheta), new(cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta), new(-sinPhi, cosPhi, 0));
    }
}
