namespace DMimo;

/// <summary>A vector in three dimensions.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component, which points up in the global frame.</param>
public readonly record struct Vec3(double X, double Y, double Z)
{
    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>False if a component is NaN or infinite.</summary>
    public bool IsFinite => double.IsFinite(X + Y + Z);

    /// <summary>The component on axis 0, 1 or 2.</summary>
    public double this[int axis] => axis switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(axis)) };

    /// <summary>The sum.</summary>
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The vector scaled.</summary>
    public static Vec3 operator *(double scale, Vec3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The vector divided.</summary>
    public static Vec3 operator /(Vec3 a, double divisor) => 1 / divisor * a;

    /// <summary>The scalar product.</summary>
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product.</summary>
    public Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The unit vector in the same direction.</summary>
    public Vec3 Normalised() => this / Length;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"[{X:G6}, {Y:G6}, {Z:G6}]");

    /// <summary>The unit vector along axis 0, 1 or 2.</summary>
    public static Vec3 Axis(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>The product, component by component.</summary>
    public Vec3 Times(Vec3 other) => new(X * other.X, Y * other.Y, Z * other.Z);
}
