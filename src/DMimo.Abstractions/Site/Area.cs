namespace DMimo;

/// <summary>The box in which a UE can be. Equal bounds on an axis fix that coordinate.</summary>
/// <param name="MinM">The lowest corner.</param>
/// <param name="MaxM">The highest corner.</param>
public sealed record Area(Vec3 MinM, Vec3 MaxM)
{
    /// <summary>The edge lengths.</summary>
    public Vec3 SizeM => MaxM - MinM;

    /// <summary>The middle of the box.</summary>
    public Vec3 CentreM => 0.5 * (MinM + MaxM);

    /// <summary>1 on each axis along which a UE can move, 0 on each fixed one.</summary>
    public Vec3 FreeAxes => new(MaxM.X > MinM.X ? 1 : 0, MaxM.Y > MinM.Y ? 1 : 0, MaxM.Z > MinM.Z ? 1 : 0);

    /// <summary>1 on each fixed axis, 0 on each free one.</summary>
    public Vec3 FixedAxes => new Vec3(1, 1, 1) - FreeAxes;

    /// <summary>The number of free axes.</summary>
    public int Dimensions => (int)(FreeAxes.X + FreeAxes.Y + FreeAxes.Z);

    /// <summary>The volume, floor area or length, by the number of free axes.</summary>
    public double Measure => Mat3.Diagonal(SizeM + FixedAxes).Determinant;

    /// <summary>The nearest point inside the box.</summary>
    public Vec3 Clamp(Vec3 pointM) =>
        new(Math.Clamp(pointM.X, MinM.X, MaxM.X), Math.Clamp(pointM.Y, MinM.Y, MaxM.Y), Math.Clamp(pointM.Z, MinM.Z, MaxM.Z));

    /// <summary>The point at the given share of each edge.</summary>
    public Vec3 At(Vec3 shares) => MinM + SizeM.Times(shares);

    /// <summary>The distance from a point to the farthest corner.</summary>
    public double FarthestDistanceM(Vec3 pointM)
    {
        Vec3 offset = pointM - CentreM;
        return (new Vec3(Math.Abs(offset.X), Math.Abs(offset.Y), Math.Abs(offset.Z)) + 0.5 * SizeM).Length;
    }
}
