using System.Numerics;
using System.Runtime.Intrinsics;
using K128 = DMimo.Dsp.VectorKernels<DMimo.Dsp.Simd128, System.Runtime.Intrinsics.Vector128<float>>;
using K256 = DMimo.Dsp.VectorKernels<DMimo.Dsp.Simd256, System.Runtime.Intrinsics.Vector256<float>>;
using K512 = DMimo.Dsp.VectorKernels<DMimo.Dsp.Simd512, System.Runtime.Intrinsics.Vector512<float>>;

namespace DMimo.Dsp;

/// <summary>How a product reads its factors and treats its target.</summary>
[Flags]
public enum Product
{
    /// <summary>target = left · right.</summary>
    Plain = 0,

    /// <summary>The left factor is read transposed.</summary>
    Transposed = 1,

    /// <summary>The left factor is read conjugated.</summary>
    Conjugated = 2,

    /// <summary>The left factor is read transposed and conjugated.</summary>
    Adjoint = Transposed | Conjugated,

    /// <summary>The product is added to the target.</summary>
    Add = 4,

    /// <summary>The product is subtracted from the target.</summary>
    Subtract = 8,

    /// <summary>The factor's imaginary parts count as zero, which halves the work.</summary>
    RealLeft = 16,

    /// <inheritdoc cref="RealLeft"/>
    RealRight = 32,
}

/// <summary>Single-precision kernels, at the widest vector that the processor has. Shapes that do not agree give an</summary>
/// <see cref="ArgumentException"/>.
public static class Kernels
{
    /// <summary>The types whose methods do the work on this processor.</summary>
    internal static Type[] Bodies()
    {
        Type width = Vector512.IsHardwareAccelerated ? typeof(K512) : Vector256.IsHardwareAccelerated ? typeof(K256) : typeof(K128);
        Type[] factors = [typeof(ComplexFactor), typeof(RealFactor)];
        return [width, .. from left in factors from right in factors select typeof(ProductKernel<,,,>).MakeGenericType([.. width.GenericTypeArguments, left, right])];
    }

    /// <summary>target = left · right. The target must not overlap a factor.</summary>
    public static void Multiply(in ComplexView left, in ComplexView right, in ComplexView target, Product form = Product.Plain)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.Multiply(left, right, target, form);
        else if (Vector256.IsHardwareAccelerated)
            K256.Multiply(left, right, target, form);
        else
            K128.Multiply(left, right, target, form);
    }

    /// <summary>target += weightsᵀ · right, for real weights with a row for each row of right. The target's rows are a multiple of four.</summary>
    public static void AddRealProduct(ReadOnlySpan<float> weights, in ComplexView right, in ComplexView target)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.AddRealProduct(weights, right, target);
        else if (Vector256.IsHardwareAccelerated)
            K256.AddRealProduct(weights, right, target);
        else
            K128.AddRealProduct(weights, right, target);
    }

    /// <summary>Σ conj(a[rowA, ·]) · b[rowB, ·]. The padding of one of them must be zero.</summary>
    public static Complex Dot(in ComplexView a, int rowA, in ComplexView b, int rowB) =>
        Vector512.IsHardwareAccelerated ? K512.Dot(a, rowA, b, rowB)
        : Vector256.IsHardwareAccelerated ? K256.Dot(a, rowA, b, rowB) : K128.Dot(a, rowA, b, rowB);

    /// <summary>Σ x², over whole rows of a <see cref="ComplexMatrix"/> or the parts of a snapshot.</summary>
    public static float Energy(ReadOnlySpan<float> values) =>
        Vector512.IsHardwareAccelerated ? K512.Energy(values) : Vector256.IsHardwareAccelerated ? K256.Energy(values) : K128.Energy(values);

    /// <summary>powers[column] = Σ over rows of |values|². The powers need room for the padding.</summary>
    public static void ColumnPowers(in ComplexView values, Span<float> powers)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.ColumnPowers(values, powers);
        else if (Vector256.IsHardwareAccelerated)
            K256.ColumnPowers(values, powers);
        else
            K128.ColumnPowers(values, powers);
    }

    /// <summary>target = values ⊙ factors, element by element. A single row of factors serves every row.</summary>
    public static void MultiplyElements(in ComplexView values, in ComplexView factors, in ComplexView target)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.MultiplyElements(values, factors, target);
        else if (Vector256.IsHardwareAccelerated)
            K256.MultiplyElements(values, factors, target);
        else
            K128.MultiplyElements(values, factors, target);
    }

    /// <summary>target[row, ·] = factors[0, row] · values[sourceRows[row], ·]. Without source rows, each row is its own source.</summary>
    public static void ScaleRows(in ComplexView values, in ComplexView factors, in ComplexView target, ReadOnlySpan<int> sourceRows = default)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.ScaleRows(values, factors, target, sourceRows);
        else if (Vector256.IsHardwareAccelerated)
            K256.ScaleRows(values, factors, target, sourceRows);
        else
            K128.ScaleRows(values, factors, target, sourceRows);
    }

    /// <summary>target[row, ·] = first · pairs[2·row, ·] + second · pairs[2·row + 1, ·].</summary>
    public static void CombinePairs(in ComplexView pairs, Complex first, Complex second, in ComplexView target)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.CombinePairs(pairs, first, second, target);
        else if (Vector256.IsHardwareAccelerated)
            K256.CombinePairs(pairs, first, second, target);
        else
            K128.CombinePairs(pairs, first, second, target);
    }

    /// <summary>target[i] = Σ weights[k] · table[offsets[k] + i], for a target of whole padded rows.</summary>
    public static void Blend(ReadOnlySpan<float> table, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, Span<float> target)
    {
        if (Vector512.IsHardwareAccelerated)
            K512.Blend(table, offsets, weights, target);
        else if (Vector256.IsHardwareAccelerated)
            K256.Blend(table, offsets, weights, target);
        else
            K128.Blend(table, offsets, weights, target);
    }
}
