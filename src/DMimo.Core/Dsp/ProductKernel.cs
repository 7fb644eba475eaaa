using System.Runtime.CompilerServices;

namespace DMimo.Dsp;

/// <summary>A kind of factor. As a type argument, it lets the compiler leave out the work on parts that are zero.</summary>
internal interface IFactor
{
    static abstract bool IsComplex { get; }
}

internal readonly struct ComplexFactor : IFactor
{
    public static bool IsComplex => true;
}

internal readonly struct RealFactor : IFactor
{
    public static bool IsComplex => false;
}

/// <summary>The matrix product, for one vector width and one kind of each factor.</summary>
internal static class ProductKernel<TSimd, TVector, TLeft, TRight>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
    where TLeft : struct, IFactor
    where TRight : struct, IFactor
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(in ComplexView left, in ComplexView right, in ComplexView target, Product form)
    {
        bool transposed = (form & Product.Transposed) != 0;
        int rows = target.Rows, inner = right.Rows, columns = target.Columns;
        VectorKernels<TSimd, TVector>.Require((transposed ? left.Columns : left.Rows) == rows && (transposed ? left.Rows : left.Columns) >= inner && right.Columns == columns);
        nint rowStep = transposed ? 1 : left.Stride, innerStep = transposed ? left.Stride : 1;
        nint rightStride = right.Stride, targetStride = target.Stride;

        // Swapping the parts of a gives j·conj(a), so conjugation is a swap on loading, and a swap and a sign on storing.
        bool swap = TLeft.IsComplex && (form & Product.Conjugated) != 0, accumulate = (form & (Product.Add | Product.Subtract)) != 0;
        float sign = (form & Product.Subtract) != 0 ? -1 : 1;
        TVector reSign = TSimd.Broadcast(swap ? -sign : sign), imSign = TSimd.Broadcast(sign);
        ref float leftRe = ref swap ? ref left.Im : ref left.Re, leftIm = ref swap ? ref left.Re : ref left.Im, rightRe = ref right.Re, rightIm = ref right.Im;
        ref float targetRe = ref swap ? ref target.Im : ref target.Re, targetIm = ref swap ? ref target.Re : ref target.Im;

        int row = 0;
        for (; row + 4 <= rows; row += 4)
        {
            for (nint column = 0; column < columns; column += TSimd.Count)
            {
                TVector re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, re3 = default, im3 = default;
                for (nint k = inner, a = row * rowStep, b = column; k > 0; k--, a += innerStep, b += rightStride)
                {
                    TVector bRe = TSimd.Load(ref rightRe, b), bIm = RightImaginary(ref rightIm, b);
                    Accumulate(LeftReal(ref leftRe, a), LeftImaginary(ref leftIm, a), bRe, bIm, ref re0, ref im0);
                    Accumulate(LeftReal(ref leftRe, a + rowStep), LeftImaginary(ref leftIm, a + rowStep), bRe, bIm, ref re1, ref im1);
                    Accumulate(LeftReal(ref leftRe, a + 2 * rowStep), LeftImaginary(ref leftIm, a + 2 * rowStep), bRe, bIm, ref re2, ref im2);
                    Accumulate(LeftReal(ref leftRe, a + 3 * rowStep), LeftImaginary(ref leftIm, a + 3 * rowStep), bRe, bIm, ref re3, ref im3);
                }

                PutRows(ref targetRe, row * targetStride + column, targetStride, re0, re1, re2, re3, reSign, accumulate);
                PutRows(ref targetIm, row * targetStride + column, targetStride, im0, im1, im2, im3, imSign, accumulate);
            }
        }

        // Separate sums keep a lone row from waiting on its own previous result.
        for (; row < rows; row++)
        {
            nint column = 0;
            for (; column + TSimd.Count < columns; column += 2 * TSimd.Count)
            {
                TVector reRe0 = default, imIm0 = default, reIm0 = default, imRe0 = default, reRe1 = default, imIm1 = default, reIm1 = default, imRe1 = default;
                for (nint k = inner, a = row * rowStep, b = column; k > 0; k--, a += innerStep, b += rightStride)
                {
                    TVector aRe = LeftReal(ref leftRe, a), aIm = LeftImaginary(ref leftIm, a);
                    AddParts(aRe, aIm, TSimd.Load(ref rightRe, b), RightImaginary(ref rightIm, b), ref reRe0, ref imIm0, ref reIm0, ref imRe0);
                    AddParts(aRe, aIm, TSimd.Load(ref rightRe, b + TSimd.Count), RightImaginary(ref rightIm, b + TSimd.Count), ref reRe1, ref imIm1, ref reIm1, ref imRe1);
                }

                nint at = row * targetStride + column;
                Put(ref targetRe, at, TSimd.Subtract(reRe0, imIm0), reSign, accumulate);
                Put(ref targetIm, at, TSimd.Add(reIm0, imRe0), imSign, accumulate);
                Put(ref targetRe, at + TSimd.Count, TSimd.Subtract(reRe1, imIm1), reSign, accumulate);
                Put(ref targetIm, at + TSimd.Count, TSimd.Add(reIm1, imRe1), imSign, accumulate);
            }

            if (column < columns)
            {
                TVector reRe = default, imIm = default, reIm = default, imRe = default;
                for (nint k = inner, a = row * rowStep, b = column; k > 0; k--, a += innerStep, b += rightStride)
                    AddParts(LeftReal(ref leftRe, a), LeftImaginary(ref leftIm, a), TSimd.Load(ref rightRe, b), RightImaginary(ref rightIm, b), ref reRe, ref imIm, ref reIm, ref imRe);
                Put(ref targetRe, row * targetStride + column, TSimd.Subtract(reRe, imIm), reSign, accumulate);
                Put(ref targetIm, row * targetStride + column, TSimd.Add(reIm, imRe), imSign, accumulate);
            }
        }
    }

    /// <summary>(re, im) += a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(TVector aRe, TVector aIm, TVector bRe, TVector bIm, ref TVector re, ref TVector im)
    {
        re = TSimd.MultiplyAdd(aRe, bRe, re);
        if (TLeft.IsComplex)
            im = TSimd.MultiplyAdd(aIm, bRe, im);
        if (TLeft.IsComplex && TRight.IsComplex)
            re = TSimd.MultiplySubtract(aIm, bIm, re);
        if (TRight.IsComplex)
            im = TSimd.MultiplyAdd(aRe, bIm, im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PutRows(ref float target, nint at, nint stride, TVector a, TVector b, TVector c, TVector d, TVector sign, bool accumulate)
    {
        Put(ref target, at, a, sign, accumulate);
        Put(ref target, at + stride, b, sign, accumulate);
        Put(ref target, at + 2 * stride, c, sign, accumulate);
        Put(ref target, at + 3 * stride, d, sign, accumulate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddParts(TVector aRe, TVector aIm, TVector bRe, TVector bIm, ref TVector reRe, ref TVector imIm, ref TVector reIm, ref TVector imRe)
    {
        reRe = TSimd.MultiplyAdd(aRe, bRe, reRe);
        if (TLeft.IsComplex)
            imRe = TSimd.MultiplyAdd(aIm, bRe, imRe);
        if (TLeft.IsComplex && TRight.IsComplex)
            imIm = TSimd.MultiplyAdd(aIm, bIm, imIm);
        if (TRight.IsComplex)
            reIm = TSimd.MultiplyAdd(aRe, bIm, reIm);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector LeftReal(ref float part, nint at) => TSimd.Broadcast(Unsafe.Add(ref part, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector LeftImaginary(ref float part, nint at) => TLeft.IsComplex ? TSimd.Broadcast(Unsafe.Add(ref part, at)) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector RightImaginary(ref float part, nint at) => TRight.IsComplex ? TSimd.Load(ref part, at) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ref float target, nint at, TVector value, TVector sign, bool accumulate) =>
        TSimd.Store(accumulate ? TSimd.MultiplyAdd(value, sign, TSimd.Load(ref target, at)) : TSimd.Multiply(value, sign), ref target, at);
}
