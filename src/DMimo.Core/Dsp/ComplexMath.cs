using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DMimo.Dsp;

/// <summary>Double-precision complex helpers.</summary>
public static class ComplexMath
{
    /// <summary>exp(j·angle).</summary>
    public static Complex Phasor(double angleRad)
    {
        (double sine, double cosine) = Math.SinCos(angleRad);
        return new(cosine, sine);
    }

    /// <summary>|z|².</summary>
    public static double Power(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>The complex conjugate.</summary>
    public static Complex Conjugate(this Complex z) => new(z.Real, -z.Imaginary);

    /// <summary>Σ conj(a)·b.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        Complex sum = default;
        for (int i = 0; i < a.Length; i++)
            sum += a[i].Conjugate() * b[i];
        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void AddScaled(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source)
    {
        Span<Vector128<double>> sums = MemoryMarshal.Cast<Complex, Vector128<double>>(target);
        ReadOnlySpan<Vector128<double>> terms = MemoryMarshal.Cast<Complex, Vector128<double>>(source[..target.Length]);
        Vector128<double> real = Vector128.Create(factor.Real), imaginary = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int i = 0; i < sums.Length; i++)
        {
            Vector128<double> swapped = Vector128.Shuffle(terms[i], Vector128.Create(1, 0));
            sums[i] = Vector128.MultiplyAddEstimate(swapped, imaginary, Vector128.MultiplyAddEstimate(terms[i], real, sums[i]));
        }
    }

    /// <summary>A circular Gaussian value of unit power.</summary>
    public static Complex NextComplexGaussian(this Random random) =>
        Math.Sqrt(-Math.Log(1 - random.NextDouble())) * Phasor(Math.Tau * random.NextDouble());

    /// <summary>A real Gaussian value of unit variance.</summary>
    public static double NextGaussian(this Random random) => Math.Sqrt(2) * random.NextComplexGaussian().Real;
}
