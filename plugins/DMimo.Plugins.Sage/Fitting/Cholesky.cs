using System.Numerics;
using System.Runtime.CompilerServices;

namespace DMimo.Plugins.Sage;

/// <summary>Small positive definite systems in the hot loops, in place and without allocation. Only the lower triangle is used.</summary>
internal static class Cholesky
{
    /// <summary>Replaces the n × n matrix by its factor L, with 1/Lᵢᵢ on the diagonal. False if it is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> matrix, int n)
    {
        // Column by column: the entries of one column do not wait for each other.
        for (int j = 0; j < n; j++)
        {
            Span<double> pivotRow = matrix.Slice(j * n, j);
            double pivot = matrix[j * n + j] - Dot(pivotRow, pivotRow);
            if (!(pivot > 0))
                return false;
            double scale = matrix[j * n + j] = 1 / Math.Sqrt(pivot);
            for (int i = j + 1; i < n; i++)
                matrix[i * n + j] = (matrix[i * n + j] - Dot(matrix.Slice(i * n, j), pivotRow)) * scale;
        }

        return true;
    }

    /// <summary>Replaces b by L⁻¹b. Entries before <paramref name="first"/> must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> b, int first = 0)
    {
        int n = b.Length;
        for (int i = first; i < n; i++)
            b[i] = (b[i] - Dot(factor.Slice(i * n + first, i - first), b[first..i])) * factor[i * n + i];
    }

    /// <summary>Replaces b by (LLᵀ)⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        SolveLower(factor, b);
        int n = b.Length;
        for (int i = n - 1; i >= 0; i--)
        {
            double solved = b[i] *= factor[i * n + i];
            ReadOnlySpan<double> row = factor.Slice(i * n, i);
            for (int j = 0; j < row.Length; j++)
                b[j] -= row[j] * solved;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums = Vector.MultiplyAddEstimate(new Vector<double>(a[i..]), new Vector<double>(b[i..]), sums);
        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
