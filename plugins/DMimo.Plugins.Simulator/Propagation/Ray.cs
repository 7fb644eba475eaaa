using System.Numerics;

namespace DMimo.Plugins.Simulator;

/// <summary>One path from a UE to an AP.</summary>
/// <param name="LengthM">Its length.</param>
/// <param name="ClosingSpeedMPerS">The rate at which it shortens.</param>
/// <param name="Heading">The global unit vector from the AP towards where it comes from.</param>
/// <param name="Field">The field at the AP without the carrier's phase; 1 for a line of sight of 1 m.</param>
internal readonly record struct Ray(double LengthM, double ClosingSpeedMPerS, Vec3 Heading, Field Field);

/// <summary>A complex vector.</summary>
internal readonly record struct Field(Vec3 Real, Vec3 Imaginary)
{
    public static Field operator +(Field a, Field b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static Field operator *(double scale, Field a) => new(scale * a.Real, scale * a.Imaginary);

    public static Field Along(Vec3 axis, Complex amplitude) => new(amplitude.Real * axis, amplitude.Imaginary * axis);

    /// <summary>What a short dipole sends in a direction.</summary>
    public static Field OfDipole(Vec3 axis, Vec3 travel) => new(travel.Cross(axis).Cross(travel), default);

    public Complex Component(Vec3 axis) => new(Real.Dot(axis), Imaginary.Dot(axis));
}
