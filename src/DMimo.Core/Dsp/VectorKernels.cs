using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>The bodies of <see cref="Kernels"/> for one vector width. Each checks its shapes once, then runs unchecked.</summary>
internal static class VectorKernels<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    public static void Multiply(in ComplexView left, in ComplexView right, in ComplexView target, Product form)
    {
        if ((form & (Product.RealLeft | Product.RealRight)) == 0)
            ProductKernel<TSimd, TVector, ComplexFactor, ComplexFactor>.Multiply(left, right, target, form);
        else if ((form & Product.RealRight) == 0)
            ProductKernel<TSimd, TVector, RealFactor, ComplexFactor>.Multiply(left, right, target, form);
        else if ((form & Product.RealLeft) == 0)
            ProductKernel<TSimd, TVector, ComplexFactor, RealFactor>.Multiply(left, right, target, form);
        else
            ProductKernel<TSimd, TVector, RealFactor, RealFactor>.Multiply(left, right, target, form);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRealProduct(ReadOnlySpan<float> weights, in ComplexView right, in ComplexView target)
    {
        Require(target.Rows % 4 == 0 && weights.Length == right.Rows * target.Rows && right.Columns == target.Columns);
        ref float weight = ref MemoryMarshal.GetReference(weights), rightRe = ref right.Re, rightIm = ref right.Im;
        nint rows = target.Rows, stride = right.Stride, end = weights.Length;
        for (nint row = 0; row < rows; row += 4)
        {
            for (nint column = 0; column < target.Columns; column += TSimd.Count)
            {
                TVector re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, re3 = default, im3 = default;
                for (nint a = row, b = column; a < end; a += rows, b += stride)
                {
                    TVector bRe = TSimd.Load(ref rightRe, b), bIm = TSimd.Load(ref rightIm, b);
                    AddScaled(Unsafe.Add(ref weight, a), bRe, bIm, ref re0, ref im0);
                    AddScaled(Unsafe.Add(ref weight, a + 1), bRe, bIm, ref re1, ref im1);
                    AddScaled(Unsafe.Add(ref weight, a + 2), bRe, bIm, ref re2, ref im2);
                    AddScaled(Unsafe.Add(ref weight, a + 3), bRe, bIm, ref re3, ref im3);
                }

                ProductKernel<TSimd, TVector, RealFactor, ComplexFactor>.PutRows(ref target.Re, row * target.Stride + column, target.Stride, re0, re1, re2, re3, TSimd.Broadcast(1), accumulate: true);
                ProductKernel<TSimd, TVector, RealFactor, ComplexFactor>.PutRows(ref target.Im, row * target.Stride + column, target.Stride, im0, im1, im2, im3, TSimd.Broadcast(1), accumulate: true);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Dot(in ComplexView a, int rowA, in ComplexView b, int rowB)
    {
        Require((uint)rowA < (uint)a.Rows && (uint)rowB < (uint)b.Rows && a.Columns == b.Columns);
        TVector real = default, reIm = default, imRe = default;
        for (nint i = rowA * a.Stride, j = rowB * b.Stride, end = i + a.Columns; i < end; i += TSimd.Count, j += TSimd.Count)
        {
            TVector aRe = TSimd.Load(ref a.Re, i), aIm = TSimd.Load(ref a.Im, i), bRe = TSimd.Load(ref b.Re, j), bIm = TSimd.Load(ref b.Im, j);
            real = TSimd.MultiplyAdd(aRe, bRe, TSimd.MultiplyAdd(aIm, bIm, real));
            reIm = TSimd.MultiplyAdd(aRe, bIm, reIm);
            imRe = TSimd.MultiplyAdd(aIm, bRe, imRe);
        }

        return new(TSimd.Sum(real), TSimd.Sum(TSimd.Subtract(reIm, imRe)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Energy(ReadOnlySpan<float> values)
    {
        Require(values.Length % (2 * ComplexView.Padding) == 0);
        ref float source = ref MemoryMarshal.GetReference(values);
        TVector a = default, b = default, c = default, d = default;
        for (nint i = 0, half = values.Length / 2; i < half; i += TSimd.Count)
        {
            // Each sum is used in every other round, so that it need not wait for itself.
            TVector first = TSimd.Load(ref source, i), second = TSimd.Load(ref source, half + i);
            (a, b, c, d) = (c, d, TSimd.MultiplyAdd(first, first, a), TSimd.MultiplyAdd(second, second, b));
        }

        return TSimd.Sum(TSimd.Add(TSimd.Add(a, b), TSimd.Add(c, d)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ColumnPowers(in ComplexView values, Span<float> powers)
    {
        Require(powers.Length >= values.PaddedColumns);
        for (nint column = 0; column < values.Columns; column += TSimd.Count)
        {
            TVector real = default, imaginary = default;
            for (nint row = 0, at = column; row < values.Rows; row++, at += values.Stride)
            {
                TVector re = TSimd.Load(ref values.Re, at), im = TSimd.Load(ref values.Im, at);
                real = TSimd.MultiplyAdd(re, re, real);
                imaginary = TSimd.MultiplyAdd(im, im, imaginary);
            }

            TSimd.Store(TSimd.Add(real, imaginary), ref MemoryMarshal.GetReference(powers), column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyElements(in ComplexView values, in ComplexView factors, in ComplexView target)
    {
        Require(values.Rows == target.Rows && (factors.Rows == 1 || factors.Rows == target.Rows));
        Require(values.Columns == target.Columns && factors.Columns == target.Columns);
        nint factorStride = factors.Rows == 1 ? 0 : factors.Stride;
        for (nint row = 0; row < target.Rows; row++)
        {
            for (nint column = 0; column < target.Columns; column += TSimd.Count)
            {
                nint factor = row * factorStride + column;
                Rotate(values, row * values.Stride + column, TSimd.Load(ref factors.Re, factor), TSimd.Load(ref factors.Im, factor), target, row * target.Stride + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleRows(in ComplexView values, in ComplexView factors, in ComplexView target, ReadOnlySpan<int> sourceRows)
    {
        Require(factors.Rows == 1 && factors.Columns >= target.Rows && values.Columns == target.Columns);
        for (int row = 0; row < target.Rows; row++)
        {
            int source = sourceRows.IsEmpty ? row : sourceRows[row];
            Require((uint)source < (uint)values.Rows);
            TVector re = TSimd.Broadcast(Unsafe.Add(ref factors.Re, row)), im = TSimd.Broadcast(Unsafe.Add(ref factors.Im, row));
            for (nint column = 0; column < target.Columns; column += TSimd.Count)
                Rotate(values, source * values.Stride + column, re, im, target, row * target.Stride + column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CombinePairs(in ComplexView pairs, Complex first, Complex second, in ComplexView target)
    {
        Require(pairs.Rows == 2 * target.Rows && pairs.Columns == target.Columns);
        TVector firstRe = TSimd.Broadcast((float)first.Real), firstIm = TSimd.Broadcast((float)first.Imaginary);
        TVector secondRe = TSimd.Broadcast((float)second.Real), secondIm = TSimd.Broadcast((float)second.Imaginary);
        for (nint row = 0; row < target.Rows; row++)
        {
            for (nint column = 0, at = 2 * row * pairs.Stride; column < target.Columns; column += TSimd.Count, at += TSimd.Count)
            {
                TVector re = default, im = default;
                ProductKernel<TSimd, TVector, ComplexFactor, ComplexFactor>.Accumulate(firstRe, firstIm, TSimd.Load(ref pairs.Re, at), TSimd.Load(ref pairs.Im, at), ref re, ref im);
                ProductKernel<TSimd, TVector, ComplexFactor, ComplexFactor>.Accumulate(secondRe, secondIm, TSimd.Load(ref pairs.Re, at + pairs.Stride), TSimd.Load(ref pairs.Im, at + pairs.Stride), ref re, ref im);
                TSimd.Store(re, ref target.Re, row * target.Stride + column);
                TSimd.Store(im, ref target.Im, row * target.Stride + column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend(ReadOnlySpan<float> table, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, Span<float> target)
    {
        Require(weights.Length == offsets.Length && target.Length % ComplexView.Padding == 0);
        foreach (int offset in offsets)
            Require(offset >= 0 && offset <= table.Length - target.Length);
        ref float source = ref MemoryMarshal.GetReference(table);
        ref float sums = ref MemoryMarshal.GetReference(target), weight = ref MemoryMarshal.GetReference(weights);
        nint i = 0;
        for (; i + 4 * TSimd.Count <= target.Length; i += 4 * TSimd.Count)
        {
            TVector a = default, b = default, c = default, d = default;
            for (int k = 0; k < offsets.Length; k++)
            {
                ref float node = ref Unsafe.Add(ref source, offsets[k] + i);
                AddScaled(Unsafe.Add(ref weight, k), TSimd.Load(ref node, 0), TSimd.Load(ref node, TSimd.Count), ref a, ref b);
                AddScaled(Unsafe.Add(ref weight, k), TSimd.Load(ref node, 2 * TSimd.Count), TSimd.Load(ref node, 3 * TSimd.Count), ref c, ref d);
            }

            TSimd.Store(a, ref sums, i);
            TSimd.Store(b, ref sums, i + TSimd.Count);
            TSimd.Store(c, ref sums, i + 2 * TSimd.Count);
            TSimd.Store(d, ref sums, i + 3 * TSimd.Count);
        }

        for (; i < target.Length; i += TSimd.Count)
        {
            TVector sum = default;
            for (int k = 0; k < offsets.Length; k++)
                sum = TSimd.MultiplyAdd(TSimd.Broadcast(Unsafe.Add(ref weight, k)), TSimd.Load(ref source, offsets[k] + i), sum);
            TSimd.Store(sum, ref sums, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
            ThrowShape();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(float weight, TVector first, TVector second, ref TVector firstSum, ref TVector secondSum)
    {
        TVector factor = TSimd.Broadcast(weight);
        firstSum = TSimd.MultiplyAdd(factor, first, firstSum);
        secondSum = TSimd.MultiplyAdd(factor, second, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(in ComplexView values, nint from, TVector factorRe, TVector factorIm, in ComplexView target, nint to)
    {
        TVector re = TSimd.Load(ref values.Re, from), im = TSimd.Load(ref values.Im, from);
        TSimd.Store(TSimd.Subtract(TSimd.Multiply(re, factorRe), TSimd.Multiply(im, factorIm)), ref target.Re, to);
        TSimd.Store(TSimd.MultiplyAdd(re, factorIm, TSimd.Multiply(im, factorRe)), ref target.Im, to);
    }

    private static void ThrowShape() => throw new ArgumentException("The shapes do not agree.");
}
