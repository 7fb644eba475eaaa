using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DMimo.Geometry;

/// <summary>The axes of a covariance or an information matrix.</summary>
public static class PrincipalAxes
{
    /// <summary>The eigenvalues of a symmetric matrix in rising order, each with its unit vector.</summary>
    public static (double Value, Vec3 Axis)[] Of(Mat3 symmetric)
    {
        Mat3 exact = symmetric.Symmetrised();
        Evd<double> evd = Matrix<double>.Build.Dense(3, 3, (row, column) => exact[row, column]).Evd(Symmetricity.Symmetric);
        Matrix<double> axes = evd.EigenVectors;
        return [.. Enumerable.Range(0, 3).Select(i => (evd.D[i, i], new Vec3(axes[0, i], axes[1, i], axes[2, i]))).OrderBy(pair => pair.Item1)];
    }
}
