using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>The bodies of <see cref="Kernels"/> for one vector width. Each checks its shapes once, then runs unchecked.</summary>
internal static class VectorKernels<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(in ComplexView left, in ComplexView right, in ComplexView target, Product form)
    {
        bool transposed = (form & Product.Transposed) != 0;
        int rows = target.Rows, inner = right.Rows, columns = target.Columns;
        Require((transposed ? left.Columns : left.Rows) == rows && (transposed ? left.Rows : left.Columns) >= inner && right.Columns == columns);
        nint rowStep = transposed ? 1 : left.Stride, innerStep = transposed ? left.Stride : 1;
        nint rightStride = right.Stride, targetStride = target.Stride;

        // conj(a)·b = conj(a·conj(b)), so conjugation costs one sign on loading and one on storing.
        float conjugation = (form & Product.Conjugated) != 0 ? -1 : 1, sign = (form & Product.Subtract) != 0 ? -1 : 1;
        TVector plus = TSimd.Broadcast(conjugation), minus = TSimd.Broadcast(-conjugation);
        bool accumulate = (form & (Product.Add | Product.Subtract)) != 0;
        ref float leftRe = ref left.Re, leftIm = ref left.Im, rightRe = ref right.Re, rightIm = ref right.Im;

        int row = 0;
        for (; row + 4 <= rows; row += 4)
        {
            for (nint column = 0; column < columns; column += TSimd.Count)
            {
                TVector re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, re3 = default, im3 = default;
                for (nint k = 0, a = row * rowStep, b = column; k < inner; k++, a += innerStep, b += rightStride)
                {
                    TVector bRe = TSimd.Load(ref rightRe, b), loaded = TSimd.Load(ref rightIm, b);
                    TVector bIm = TSimd.Multiply(loaded, plus), bImNegated = TSimd.Multiply(loaded, minus);
                    Accumulate(ref leftRe, ref leftIm, a, bRe, bIm, bImNegated, ref re0, ref im0);
                    Accumulate(ref leftRe, ref leftIm, a + rowStep, bRe, bIm, bImNegated, ref re1, ref im1);
                    Accumulate(ref leftRe, ref leftIm, a + 2 * rowStep, bRe, bIm, bImNegated, ref re2, ref im2);
                    Accumulate(ref leftRe, ref leftIm, a + 3 * rowStep, bRe, bIm, bImNegated, ref re3, ref im3);
                }

                nint at = row * targetStride + column;
                Put(target, at, re0, im0, sign, conjugation, accumulate);
                Put(target, at + targetStride, re1, im1, sign, conjugation, accumulate);
                Put(target, at + 2 * targetStride, re2, im2, sign, conjugation, accumulate);
                Put(target, at + 3 * targetStride, re3, im3, sign, conjugation, accumulate);
            }
        }

        for (; row < rows; row++)
        {
            nint column = 0;
            for (; column + TSimd.Count < columns; column += 2 * TSimd.Count)
            {
                TVector reRe0 = default, imIm0 = default, reIm0 = default, imRe0 = default, reRe1 = default, imIm1 = default, reIm1 = default, imRe1 = default;
                for (nint k = 0, a = row * rowStep, b = column; k < inner; k++, a += innerStep, b += rightStride)
                {
                    TVector aRe = TSimd.Broadcast(Unsafe.Add(ref leftRe, a)), aIm = TSimd.Broadcast(Unsafe.Add(ref leftIm, a));
                    AddParts(aRe, aIm, TSimd.Load(ref rightRe, b), TSimd.Load(ref rightIm, b), ref reRe0, ref imIm0, ref reIm0, ref imRe0);
                    AddParts(aRe, aIm, TSimd.Load(ref rightRe, b + TSimd.Count), TSimd.Load(ref rightIm, b + TSimd.Count), ref reRe1, ref imIm1, ref reIm1, ref imRe1);
                }

                Put(target, row * targetStride + column, TSimd.MultiplyAdd(imIm0, minus, reRe0), TSimd.MultiplyAdd(imRe0, plus, reIm0), sign, 1, accumulate);
                Put(target, row * targetStride + column + TSimd.Count, TSimd.MultiplyAdd(imIm1, minus, reRe1), TSimd.MultiplyAdd(imRe1, plus, reIm1), sign, 1, accumulate);
            }

            if (column < columns)
            {
                TVector reRe = default, imIm = default, reIm = default, imRe = default;
                for (nint k = 0, a = row * rowStep, b = column; k < inner; k++, a += innerStep, b += rightStride)
                {
                    TVector aRe = TSimd.Broadcast(Unsafe.Add(ref leftRe, a)), aIm = TSimd.Broadcast(Unsafe.Add(ref leftIm, a));
                    AddParts(aRe, aIm, TSimd.Load(ref rightRe, b), TSimd.Load(ref rightIm, b), ref reRe, ref imIm, ref reIm, ref imRe);
                }

                Put(target, row * targetStride + column, TSimd.MultiplyAdd(imIm, minus, reRe), TSimd.MultiplyAdd(imRe, plus, reIm), sign, 1, accumulate);
            }
        }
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

                nint at = row * target.Stride + column;
                Put(target, at, re0, im0, 1, 1, accumulate: true);
                Put(target, at + target.Stride, re1, im1, 1, 1, accumulate: true);
                Put(target, at + 2 * target.Stride, re2, im2, 1, 1, accumulate: true);
                Put(target, at + 3 * target.Stride, re3, im3, 1, 1, accumulate: true);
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
        TVector even = default, odd = default;
        for (nint i = 0; i < values.Length; i += 2 * TSimd.Count)
        {
            TVector first = TSimd.Load(ref source, i), second = TSimd.Load(ref source, i + TSimd.Count);
            even = TSimd.MultiplyAdd(first, first, even);
            odd = TSimd.MultiplyAdd(second, second, odd);
        }

        return TSimd.Sum(TSimd.Add(even, odd));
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
    private static void AddScaled(float weight, TVector first, TVector second, ref TVector firstSum, ref TVector secondSum)
    {
        TVector factor = TSimd.Broadcast(weight);
        firstSum = TSimd.MultiplyAdd(factor, first, firstSum);
        secondSum = TSimd.MultiplyAdd(factor, second, secondSum);
    }

    // Four separate sums keep a lone row from waiting on its own previous result.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddParts(TVector aRe, TVector aIm, TVector bRe, TVector bIm, ref TVector reRe, ref TVector imIm, ref TVector reIm, ref TVector imRe)
    {
        reRe = TSimd.MultiplyAdd(aRe, bRe, reRe);
        imIm = TSimd.MultiplyAdd(aIm, bIm, imIm);
        reIm = TSimd.MultiplyAdd(aRe, bIm, reIm);
        imRe = TSimd.MultiplyAdd(aIm, bRe, imRe);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref float leftRe, ref float leftIm, nint at, TVector bRe, TVector bIm, TVector bImNegated, ref TVector re, ref TVector im)
    {
        TVector aRe = TSimd.Broadcast(Unsafe.Add(ref leftRe, at)), aIm = TSimd.Broadcast(Unsafe.Add(ref leftIm, at));
        re = TSimd.MultiplyAdd(aIm, bImNegated, TSimd.MultiplyAdd(aRe, bRe, re));
        im = TSimd.MultiplyAdd(aRe, bIm, TSimd.MultiplyAdd(aIm, bRe, im));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(in ComplexView target, nint at, TVector re, TVector im, float sign, float conjugation, bool accumulate)
    {
        TVector oldRe = accumulate ? TSimd.Load(ref target.Re, at) : default, oldIm = accumulate ? TSimd.Load(ref target.Im, at) : default;
        TSimd.Store(TSimd.MultiplyAdd(re, TSimd.Broadcast(sign), oldRe), ref target.Re, at);
        TSimd.Store(TSimd.MultiplyAdd(im, TSimd.Broadcast(sign * conjugation), oldIm), ref target.Im, at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(in ComplexView values, nint from, TVector factorRe, TVector factorIm, in ComplexView target, nint to)
    {
        TVector re = TSimd.Load(ref values.Re, from), im = TSimd.Load(ref values.Im, from);
        TSimd.Store(TSimd.Subtract(TSimd.Multiply(re, factorRe), TSimd.Multiply(im, factorIm)), ref target.Re, to);
        TSimd.Store(TSimd.MultiplyAdd(re, factorIm, TSimd.Multiply(im, factorRe)), ref target.Im, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
            ThrowShape();
    }

    private static void ThrowShape() => throw new ArgumentException("The shapes do not agree.");
}
