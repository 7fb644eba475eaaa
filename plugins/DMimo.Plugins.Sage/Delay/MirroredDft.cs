using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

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
            Lanes a = new(even, d), b = new(odd, d);
            Lanes later = new(taps, even.Rows + d), earlier = new(taps, even.Rows - 1 - d);
            for (int at = 0; at < a.Re.Length; at++)
            {
                Vector<float> aRe = a.Re[at], aIm = a.Im[at], bRe = b.Re[at], bIm = b.Im[at];
                later.Re[at] = aRe - bIm;
                later.Im[at] = aIm + bRe;
                earlier.Re[at] = aRe + bIm;
                earlier.Im[at] = aIm - bRe;
            }
        }
    }

    // upper·ramp ± lower·conj(ramp).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(in ComplexView tones, int firstPair, in ComplexView sums, in ComplexView gaps)
    {
        for (int row = 0, pair = firstPair; row < sums.Rows; row++, pair++)
        {
            Lanes upper = new(tones, _tones / 2 + pair), lower = new(tones, (_tones - 1) / 2 - pair);
            Lanes sum = new(sums, row), gap = new(gaps, row);
            Vector<float> cosine = new(_rampRe[pair]), sine = new(_rampIm[pair]);
            for (int at = 0; at < upper.Re.Length; at++)
            {
                Vector<float> plusRe = upper.Re[at] + lower.Re[at], plusIm = upper.Im[at] + lower.Im[at];
                Vector<float> minusRe = upper.Re[at] - lower.Re[at], minusIm = upper.Im[at] - lower.Im[at];
                sum.Re[at] = cosine * plusRe - sine * minusIm;
                sum.Im[at] = cosine * plusIm + sine * minusRe;
                gap.Re[at] = cosine * minusRe - sine * plusIm;
                gap.Im[at] = cosine * minusIm + sine * plusRe;
            }
        }
    }

    /// <summary>One row as whole vectors.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Lanes(in ComplexView view, int row)
    {
        public readonly Span<Vector<float>> Re = MemoryMarshal.Cast<float, Vector<float>>(view.Real(row));
        public readonly Span<Vector<float>> Im = MemoryMarshal.Cast<float, Vector<float>>(view.Imaginary(row));
    }
}
