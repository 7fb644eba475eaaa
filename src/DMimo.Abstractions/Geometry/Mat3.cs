namespace DMimo;

/// <summary>A 3 × 3 matrix, by rows.</summary>
/// <param name="X">The first row.</param>
/// <param name="Y">The second row.</param>
/// <param name="Z">The third row.</param>
public readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    /// <summary>The identity matrix.</summary>
    public static Mat3 Identity => Diagonal(new(1, 1, 1));

    /// <summary>The sum of the diagonal.</summary>
    public double Trace => X.X + Y.Y + Z.Z;

    /// <summary>The determinant.</summary>
    public double Determinant => X.Dot(Y.Cross(Z));

    /// <summary>One entry.</summary>
    public double this[int row, int column] =>
        (row switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(row)) })[column];

    /// <summary>The sum.</summary>
    public static Mat3 operator +(in Mat3 a, in Mat3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Mat3 operator -(in Mat3 a, in Mat3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The matrix scaled.</summary>
    public static Mat3 operator *(double scale, in Mat3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The matrix applied to a vector.</summary>
    public static Vec3 operator *(in Mat3 a, Vec3 v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    /// <summary>The matrix product.</summary>
    public static Mat3 operator *(in Mat3 a, in Mat3 b) => new(b.TransposedTimes(a.X), b.TransposedTimes(a.Y), b.TransposedTimes(a.Z));

    /// <summary>A diagonal matrix.</summary>
    public static Mat3 Diagonal(Vec3 entries) => new(new(entries.X, 0, 0), new(0, entries.Y, 0), new(0, 0, entries.Z));

    /// <summary>The outer product a·bᵀ.</summary>
    public static Mat3 Outer(Vec3 a, Vec3 b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The transpose.</summary>
    public Mat3 Transposed() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    /// <summary>The inverse. Its entries are not finite if the matrix is singular.</summary>
    public Mat3 Inverse()
    {
        // Elimination keeps its accuracy on the very elongated covariances of partial measurements; cofactors do not.
        Span<Vec3> left = [X, Y, Z];
        Span<Vec3> right = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        for (int column = 0; column < 3; column++)
        {
            int pivot = column;
            for (int row = column + 1; row < 3; row++)
                pivot = Math.Abs(left[row][column]) > Math.Abs(left[pivot][column]) ? row : pivot;
            double scale = 1 / left[pivot][column];
            (left[pivot], left[column]) = (left[column], scale * left[pivot]);
            (right[pivot], right[column]) = (right[column], scale * right[pivot]);
            for (int row = 0; row < 3; row++)
            {
                double factor = row == column ? 0 : left[row][column];
                left[row] -= factor * left[column];
                right[row] -= factor * right[column];
            }
        }

        return new(right[0], right[1], right[2]);
    }

    /// <summary>The outer product a·aᵀ.</summary>
    public static Mat3 Outer(Vec3 a) => Outer(a, a);

    /// <summary>Mᵀ·v, which undoes a rotation.</summary>
    public Vec3 TransposedTimes(Vec3 v) => v.X * X + v.Y * Y + v.Z * Z;

    /// <summary>vᵀ·M·v.</summary>
    public double Quadratic(Vec3 v) => v.Dot(this * v);

    /// <summary>M·inner·Mᵀ.</summary>
    public Mat3 Sandwich(in Mat3 inner) => this * inner * Transposed();

    /// <summary>(M + Mᵀ)/2, which rids a covariance of rounding errors.</summary>
    public Mat3 Symmetrised() => 0.5 * (this + Transposed());
}
