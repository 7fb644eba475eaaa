namespace DMimo.Geometry;

/// <summary>Gaussians on the free axes of an area. A fixed axis has zero rows and columns, and drops out of inverses and densities.</summary>
/// <param name="area">The area.</param>
public readonly struct FreeSpace(Area area)
{
    private readonly Vec3 _free = area.FreeAxes;
    private readonly Mat3 _pins = Mat3.Diagonal(area.FixedAxes);
    private readonly double _logNormaliser = area.Dimensions * Math.Log(Math.Tau);

    /// <summary>The identity on the free axes.</summary>
    public Mat3 Identity { get; } = Mat3.Diagonal(area.FreeAxes);

    /// <summary>The information of a Gaussian as wide as the area.</summary>
    public Mat3 AreaPrior { get; } = Mat3.Diagonal(area.FreeAxes) * Mat3.Diagonal(area.SizeM.Times(area.SizeM) + area.FixedAxes).Inverse();

    /// <summary>The vector with zeros on the fixed axes.</summary>
    public Vec3 Restrict(Vec3 vector) => vector.Times(_free);

    /// <summary>The matrix with zero rows and columns on the fixed axes.</summary>
    public Mat3 Restrict(in Mat3 matrix) => new(_free.X * matrix.X.Times(_free), _free.Y * matrix.Y.Times(_free), _free.Z * matrix.Z.Times(_free));

    /// <summary>The inverse of a symmetric matrix on the free axes.</summary>
    public Mat3 Inverse(in Mat3 matrix) => Restrict((Restrict(matrix) + _pins).Inverse()).Symmetrised();

    /// <summary>The logarithm of a Gaussian's density at its mean.</summary>
    public double LogPeak(in Mat3 covariance) => -0.5 * (_logNormaliser + Math.Log((Restrict(covariance) + _pins).Determinant));

    /// <summary>tr(M⁻¹) of a well-conditioned symmetric matrix, by cofactors.</summary>
    public double TraceOfInverse(in Mat3 matrix)
    {
        Mat3 m = Restrict(matrix) + _pins;
        var minors = new Vec3(m.Y.Y * m.Z.Z - m.Y.Z * m.Y.Z, m.X.X * m.Z.Z - m.X.Z * m.X.Z, m.X.X * m.Y.Y - m.X.Y * m.X.Y);
        double determinant = m.Determinant;
        return determinant > 0 ? minors.Dot(_free) / determinant : double.PositiveInfinity;
    }
}
