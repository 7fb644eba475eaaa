using System.Numerics;
using System.Runtime.CompilerServices;

namespace DMimo.Dsp;

/// <summary>
/// An even number of neighbouring taps from tones that lie symmetrically about their middle. Pairing the tones at ±f, and
/// the taps at ±d from the window's centre, leaves real cosines and sines and a quarter of the plain product's work.
/// </summary>
internal sealed class MirroredDft
{
    // Tones are folded a block at a time, so that they stay in the fastest cache.
    private const int BlockPairs = 64;

    [ThreadStatic]
    private static ComplexMatrix? t_work;

    private readonly int _tones;
    private readonly int _half;
    private readonly float[] _rampRe;
    private readonly float[] _rampIm;
    private readonly float[] _cosines; // [pair of tones, pair of taps]
    private readonly float[] _sines;

    /// <summary>taps[t] = the mean of tones[k] · exp(j · turns[k] · (firstTap + t)).</summary>
    public MirroredDft(double[] turnsRad, int firstTap, int taps)
    {
        (_tones, _half) = (turnsRad.Length, taps / 2);
        double[] upper = turnsRad[(_tones / 2)..];

        // A tone in the very middle is paired with itself.
        Complex[] ramp = [.. upper.Select((turn, pair) => ComplexMath.Phasor(turn * (firstTap + _half - 0.5)) / _tones / (pair == 0 && _tones % 2 == 1 ? 2 : 1))];
        (_rampRe, _rampIm) = ([.. ramp.Select(value => (float)value.Real)], [.. ramp.Select(value => (float)value.Imaginary)]);
        float[] Table(Func<double, double> function) => [.. upper.SelectMany(turn => Enumerable.Range(0, _half).Select(d => (float)function(turn * (d + 0.5))))];
        (_cosines, _sines) = (Table(Math.Cos), Table(Math.Sin));
    }

    public static bool Suits(double[] turnsRad, int taps) => taps % 8 == 0 && turnsRad.Zip(Enumerable.Reverse(turnsRad)).All(pair => Math.Abs(pair.First + pair.Second) < 1e-7);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(in ComplexView tones, in ComplexView taps)
    {
        if (tones.Rows != _tones || taps.Rows != 2 * _half || taps.Columns != tones.Columns)
            throw new ArgumentException("The shapes do not agree.");
        int rows = 2 * (BlockPairs + _half);
        ComplexMatrix work = t_work is { } kept && kept.Rows == rows && kept.Columns == tones.Columns ? kept : t_work = new(rows, tones.Columns);
        work.RowFloats(2 * BlockPairs, 2 * _half).Clear();
        ComplexView even = work.Slice(2 * BlockPairs, _half), odd = work.Slice(2 * BlockPairs + _half, _half);
        for (int first = 0; first < _rampRe.Length; first += BlockPairs)
        {
            int pairs = Math.Min(BlockPairs, _rampRe.Length - first);
            ComplexView sums = work.Slice(0, pairs), gaps = work.Slice(BlockPairs, pairs);
            Fold(tones, first, sums, gaps);
            Kernels.AddRealProduct(_cosines.AsSpan(first * _half, pairs * _half), sums, even);
            Kernels.AddRealProduct(_sines.AsSpan(first * _half, pairs * _half), gaps, odd);
        }

        Unfold(even, odd, taps);
    }

    // even ± j·odd.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unfold(in ComplexView even, in ComplexView odd, in ComplexView taps)
    {
        for (int d = 0; d < even.Rows; d++)
        {
            ComplexView a = even.Row(d), b = odd.Row(d), later = taps.Row(even.Rows + d), earlier = taps.Row(even.Rows - 1 - d);
            for (nuint at = 0; at < (nuint)a.Columns; at += (nuint)Vector<float>.Count)
            {
                Vector<float> aRe = Vector.LoadUnsafe(ref a.Re, at), aIm = Vector.LoadUnsafe(ref a.Im, at), bRe = Vector.LoadUnsafe(ref b.Re, at), bIm = Vector.LoadUnsafe(ref b.Im, at);
                (aRe - bIm).StoreUnsafe(ref later.Re, at);
                (aIm + bRe).StoreUnsafe(ref later.Im, at);
                (aRe + bIm).StoreUnsafe(ref earlier.Re, at);
                (aIm - bRe).StoreUnsafe(ref earlier.Im, at);
            }
        }
    }

    // upper·ramp ± lower·conj(ramp).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(in ComplexView tones, int firstPair, in ComplexView sums, in ComplexView gaps)
    {
        for (int row = 0, pair = firstPair; row < sums.Rows; row++, pair++)
        {
            ComplexView upper = tones.Row(_tones / 2 + pair), lower = tones.Row((_tones - 1) / 2 - pair), sum = sums.Row(row), gap = gaps.Row(row);
            Vector<float> cosine = new(_rampRe[pair]), sine = new(_rampIm[pair]);
            for (nuint at = 0; at < (nuint)tones.Columns; at += (nuint)Vector<float>.Count)
            {
                Vector<float> uRe = Vector.LoadUnsafe(ref upper.Re, at), uIm = Vector.LoadUnsafe(ref upper.Im, at), lRe = Vector.LoadUnsafe(ref lower.Re, at), lIm = Vector.LoadUnsafe(ref lower.Im, at);
                Vector<float> plusRe = uRe + lRe, plusIm = uIm + lIm, minusRe = uRe - lRe, minusIm = uIm - lIm;
                (cosine * plusRe - sine * minusIm).StoreUnsafe(ref sum.Re, at);
                (cosine * plusIm + sine * minusRe).StoreUnsafe(ref sum.Im, at);
                (cosine * minusRe - sine * plusIm).StoreUnsafe(ref gap.Re, at);
                (cosine * minusIm + sine * plusRe).StoreUnsafe(ref gap.Im, at);
            }
        }
    }
}
