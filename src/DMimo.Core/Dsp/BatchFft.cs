using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DMimo.Dsp;

/// <summary>
/// The forward DFT of every column of a matrix at once, of any length, in place and without scaling. Bin k ends up in
/// row <see cref="RowOfBin"/>. Safe to use from several threads.
/// </summary>
public sealed class BatchFft
{
    private readonly float[] _cosines;
    private readonly float[] _sines;

    /// <summary>Prepares transforms of one length. Those with small prime factors are the fastest.</summary>
    public BatchFft(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        Length = length;
        _cosines = [.. Enumerable.Range(0, length).Select(k => (float)Math.Cos(Math.Tau * k / length))];
        _sines = [.. Enumerable.Range(0, length).Select(k => (float)-Math.Sin(Math.Tau * k / length))];
    }

    /// <summary>The rows of the matrix.</summary>
    public int Length { get; }

    /// <summary>Where a bin is after the transform. Negative bins count from the end.</summary>
    public int RowOfBin(int bin)
    {
        int rest = (bin % Length + Length) % Length, row = 0;
        for (int length = Length; length > 1;)
        {
            int radix = RadixOf(length);
            length /= radix;
            row += rest % radix * length;
            rest /= radix;
        }

        return row;
    }

    /// <summary>Replaces each column x by X[k] = Σ x[n]·exp(−j2π·k·n/N). The inverse is the same transform, read at bin −n, over N.</summary>
    public void Transform(in ComplexView samples)
    {
        if (Vector512.IsHardwareAccelerated)
            Transform<Simd512, Vector512<float>>(samples);
        else if (Vector256.IsHardwareAccelerated)
            Transform<Simd256, Vector256<float>>(samples);
        else
            Transform<Simd128, Vector128<float>>(samples);
    }

    // Decimation in frequency. One vector holds one sample of many ports, so no butterfly needs a shuffle.
    internal void Transform<TSimd, TVector>(in ComplexView samples)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Rows, Length);
        Split<TSimd, TVector>(samples);
    }

    private static int RadixOf(int length)
    {
        if (length % 4 == 0)
            return 4;
        int radix = 2;
        while (length % radix != 0)
            radix++;
        return radix;
    }

    // Depth first, so that all but the first stages work inside the fastest cache.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split<TSimd, TVector>(in ComplexView block)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        if (block.Rows == 1)
            return;
        int radix = RadixOf(block.Rows), part = block.Rows / radix;
        if (radix == 4)
            RadixFour<TSimd, TVector>(block);
        else
            AnyRadix<TSimd, TVector>(block, radix);
        if (part == 4)
            LastFours<TSimd, TVector>(block);
        for (int i = 0; i < radix && part is not (1 or 4); i++)
            Split<TSimd, TVector>(block.Slice(i * part, part));
    }

    // The last stage has no twiddle factors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LastFours<TSimd, TVector>(in ComplexView block)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        nint gap = block.Stride, rows = block.Rows, columns = block.Columns;
        ref float re = ref block.Re, im = ref block.Im;
        for (nint row = 0; row < rows; row += 4)
        {
            for (nint at = row * gap, end = at + columns; at < end; at += TSimd.Count)
            {
                (TVector evenSumRe, TVector evenGapRe, TVector oddSumRe, TVector oddGapRe) = Pairs<TSimd, TVector>(ref re, at, gap);
                (TVector evenSumIm, TVector evenGapIm, TVector oddSumIm, TVector oddGapIm) = Pairs<TSimd, TVector>(ref im, at, gap);
                TSimd.Store(TSimd.Add(evenSumRe, oddSumRe), ref re, at);
                TSimd.Store(TSimd.Add(evenSumIm, oddSumIm), ref im, at);
                TSimd.Store(TSimd.Add(evenGapRe, oddGapIm), ref re, at + gap);
                TSimd.Store(TSimd.Subtract(evenGapIm, oddGapRe), ref im, at + gap);
                TSimd.Store(TSimd.Subtract(evenSumRe, oddSumRe), ref re, at + 2 * gap);
                TSimd.Store(TSimd.Subtract(evenSumIm, oddSumIm), ref im, at + 2 * gap);
                TSimd.Store(TSimd.Subtract(evenGapRe, oddGapIm), ref re, at + 3 * gap);
                TSimd.Store(TSimd.Add(evenGapIm, oddGapRe), ref im, at + 3 * gap);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (TVector EvenSum, TVector EvenGap, TVector OddSum, TVector OddGap) Pairs<TSimd, TVector>(ref float part, nint at, nint gap)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector a = TSimd.Load(ref part, at), b = TSimd.Load(ref part, at + gap), c = TSimd.Load(ref part, at + 2 * gap), d = TSimd.Load(ref part, at + 3 * gap);
        return (TSimd.Add(a, c), TSimd.Subtract(a, c), TSimd.Add(b, d), TSimd.Subtract(b, d));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RadixFour<TSimd, TVector>(in ComplexView block)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int part = block.Rows / 4, turn = Length / block.Rows;
        nint gap = part * block.Stride;
        ref float re = ref block.Re, im = ref block.Im;
        for (int n = 0; n < part; n++)
        {
            for (nint at = n * block.Stride, end = at + block.Columns; at < end; at += TSimd.Count)
            {
                (TVector evenSumRe, TVector evenGapRe, TVector oddSumRe, TVector oddGapRe) = Pairs<TSimd, TVector>(ref re, at, gap);
                (TVector evenSumIm, TVector evenGapIm, TVector oddSumIm, TVector oddGapIm) = Pairs<TSimd, TVector>(ref im, at, gap);
                TSimd.Store(TSimd.Add(evenSumRe, oddSumRe), ref re, at);
                TSimd.Store(TSimd.Add(evenSumIm, oddSumIm), ref im, at);
                Put<TSimd, TVector>(TSimd.Add(evenGapRe, oddGapIm), TSimd.Subtract(evenGapIm, oddGapRe), n * turn, ref re, ref im, at + gap);
                Put<TSimd, TVector>(TSimd.Subtract(evenSumRe, oddSumRe), TSimd.Subtract(evenSumIm, oddSumIm), 2 * n * turn, ref re, ref im, at + 2 * gap);
                Put<TSimd, TVector>(TSimd.Subtract(evenGapRe, oddGapIm), TSimd.Add(evenGapIm, oddGapRe), 3 * n * turn, ref re, ref im, at + 3 * gap);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AnyRadix<TSimd, TVector>(in ComplexView block, int radix)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        int part = block.Rows / radix, turn = Length / block.Rows, rootTurn = Length / radix;
        nint gap = part * block.Stride;
        TVector[] inputs = ArrayPool<TVector>.Shared.Rent(2 * radix);
        for (int n = 0; n < part; n++)
        {
            for (nint at = n * block.Stride, end = at + block.Columns; at < end; at += TSimd.Count)
            {
                for (int i = 0; i < radix; i++)
                    (inputs[2 * i], inputs[2 * i + 1]) = (TSimd.Load(ref block.Re, at + i * gap), TSimd.Load(ref block.Im, at + i * gap));
                for (int k = 0; k < radix; k++)
                {
                    TVector re = inputs[0], im = inputs[1];
                    for (int i = 1, root = k; i < radix; i++, root += root + k < radix ? k : k - radix)
                    {
                        TVector cosine = TSimd.Broadcast(_cosines[root * rootTurn]), sine = TSimd.Broadcast(_sines[root * rootTurn]);
                        re = TSimd.Subtract(TSimd.MultiplyAdd(inputs[2 * i], cosine, re), TSimd.Multiply(inputs[2 * i + 1], sine));
                        im = TSimd.MultiplyAdd(inputs[2 * i], sine, TSimd.MultiplyAdd(inputs[2 * i + 1], cosine, im));
                    }

                    Put<TSimd, TVector>(re, im, k * n * turn, ref block.Re, ref block.Im, at + k * gap);
                }
            }
        }

        ArrayPool<TVector>.Shared.Return(inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put<TSimd, TVector>(TVector valueRe, TVector valueIm, int twiddle, ref float re, ref float im, nint at)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector cosine = TSimd.Broadcast(_cosines[twiddle]), sine = TSimd.Broadcast(_sines[twiddle]);
        TSimd.Store(TSimd.MultiplySubtract(valueIm, sine, TSimd.Multiply(valueRe, cosine)), ref re, at);
        TSimd.Store(TSimd.MultiplyAdd(valueRe, sine, TSimd.Multiply(valueIm, cosine)), ref im, at);
    }
}
