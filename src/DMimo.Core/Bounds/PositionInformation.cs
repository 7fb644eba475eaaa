namespace DMimo.Bounds;

/// <summary>Fisher information on a UE's position and on the range offset of its clock. The information of independent APs adds.</summary>
/// <param name="Position">The block of the position, in 1/m².</param>
/// <param name="Coupling">The block between position and offset.</param>
/// <param name="Offset">The block of the offset; zero unless only the APs are synchronised.</param>
public readonly record struct PositionInformation(Mat3 Position, Vec3 Coupling = default, double Offset = 0)
{
    /// <summary>The information on the position when the offset is unknown.</summary>
    public Mat3 Equivalent => Offset > 0 ? Position - Mat3.Outer(Coupling, Coupling / Offset) : Position;

    /// <summary>The information of both.</summary>
    public static PositionInformation operator +(in PositionInformation a, in PositionInformation b) =>
        new(a.Position + b.Position, a.Coupling + b.Coupling, a.Offset + b.Offset);

    /// <summary>The information at another power.</summary>
    public static PositionInformation operator *(double scale, in PositionInformation a) => new(scale * a.Position, scale * a.Coupling, scale * a.Offset);

    /// <summary>What a range of the given precision, in 1/m², tells along a unit vector.</summary>
    public static PositionInformation OfRange(Vec3 radial, double precision, Synchronisation synchronisation) => synchronisation switch
    {
        Synchronisation.Ue => new(precision * Mat3.Outer(radial)),
        Synchronisation.Aps => new(precision * Mat3.Outer(radial), precision * radial, precision),
        _ => default,
    };
}
