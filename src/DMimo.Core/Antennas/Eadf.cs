using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Antennas;

/// <summary>The effective aperture distribution function: a pattern as a Fourier series in θ and φ, with exact derivatives.</summary>
internal sealed class Eadf : ArrayPattern
{
    private readonly Complex[] _coefficients; // [θ mode, φ mode, (V, H), port], modes from −count/2
    private readonly int _width;

    private Eadf(Complex[] coefficients, int thetaModes, int phiModes)
    {
        _coefficients = coefficients;
        _width = coefficients.Length / (thetaModes * phiModes);
        ThetaModes = thetaModes;
        PhiModes = phiModes;
    }

    public int ThetaModes { get; }

    public int PhiModes { get; }

    public override int PortCount => _width / 2;

    /// <inheritdoc/>
    public override double HighestMode => Enumerable.Range(1, Math.Max(ThetaModes, PhiModes)).First(order => ShareBeyond(order) < 0.01);

    internal override double MeanGain => SphereAverage.Gain(this, Math.Max(ThetaModes, PhiModes));

    /// <summary>The series through samples laid out as [θ, φ, (V, H), port].</summary>
    public static Eadf FromSamples(SphereGrid grid, ReadOnlySpan<Complex> samples)
    {
        int thetaModes = 2 * (grid.ThetaCount - 1), phiModes = grid.PhiCount, ring = samples.Length / grid.ThetaCount, width = ring / phiModes;
        var rings = new Complex[thetaModes * ring];
        for (int m = 0; m < phiModes; m++)
        {
            int mode = m - phiModes / 2;
            for (int j = 0; j < phiModes; j++)
            {
                Complex weight = ComplexMath.Phasor(-mode * (grid.FirstPhiRad + Math.Tau * j / phiModes)) / phiModes;
                for (int i = 0; i < grid.ThetaCount; i++)
                    ComplexMath.AddScaled(rings.AsSpan(i * ring + m * width, width), weight, samples[(i * ring + j * width)..]);
            }

            // c(2π − θ, φ + π) = −c(θ, φ), taken mode by mode so that an odd number of azimuths works too.
            for (int i = grid.ThetaCount; i < thetaModes; i++)
                ComplexMath.AddScaled(rings.AsSpan(i * ring + m * width, width), mode % 2 == 0 ? -1 : 1, rings.AsSpan((thetaModes - i) * ring + m * width));
        }

        var coefficients = new Complex[rings.Length];
        for (int n = 0; n < thetaModes; n++)
        {
            for (int i = 0; i < thetaModes; i++)
                ComplexMath.AddScaled(coefficients.AsSpan(n * ring, ring), ComplexMath.Phasor(-(n - thetaModes / 2) * Math.Tau * i / thetaModes) / thetaModes, rings.AsSpan(i * ring));
        }

        return new(coefficients, thetaModes, phiModes);
    }

    /// <summary>The series of any pattern: its own if it has one, else one through samples that are fine enough.</summary>
    public static Eadf Of(ArrayPattern pattern)
    {
        if (pattern is Eadf own)
            return own;
        int divisions = DivisionsOf(pattern), ring = 2 * divisions * 2 * pattern.PortCount;
        var samples = new Complex[(divisions + 1) * ring];
        for (int i = 0; i <= divisions; i++)
            pattern.EvaluateRing(Math.PI * i / divisions, 2 * divisions, samples.AsSpan(i * ring, ring));
        return FromSamples(new(divisions + 1, 2 * divisions), samples);
    }

    /// <summary>About the memory that <see cref="Of"/> takes: the samples, their extension to a full period, and the series.</summary>
    internal static double BytesToMake(ArrayPattern pattern) => pattern is Eadf ? 0 : 5 * 2 * Math.Pow(DivisionsOf(pattern), 2) * 2 * pattern.PortCount * 16;

    /// <summary>The series without its modes above an order in θ or φ.</summary>
    public Eadf Truncated(int order)
    {
        int thetaModes = Math.Min(ThetaModes, 2 * order + 1), phiModes = Math.Min(PhiModes, 2 * order + 1);
        var kept = new Complex[thetaModes * phiModes * _width];
        for (int n = 0; n < thetaModes; n++)
            Array.Copy(_coefficients, ((n + ThetaModes / 2 - thetaModes / 2) * PhiModes + PhiModes / 2 - phiModes / 2) * _width, kept, n * phiModes * _width, phiModes * _width);
        return new(kept, thetaModes, phiModes);
    }

    /// <summary>The energy of one pair of modes, over all ports and both polarisations.</summary>
    public double ModeEnergy(int thetaIndex, int phiIndex)
    {
        ReadOnlySpan<Complex> mode = _coefficients.AsSpan((thetaIndex * PhiModes + phiIndex) * _width, _width);
        return ComplexMath.Dot(mode, mode).Real;
    }

    /// <summary>The share of the energy in modes above an order in θ or φ.</summary>
    public double ShareBeyond(int order)
    {
        double beyond = 0, total = double.Epsilon;
        for (int n = 0; n < ThetaModes; n++)
        {
            for (int m = 0; m < PhiModes; m++)
            {
                double energy = ModeEnergy(n, m);
                total += energy;
                beyond += IsBeyond(n, m, order) ? energy : 0;
            }
        }

        return beyond / total;
    }

    public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
    {
        Complex[] ring = PhiSeriesAt(direction.ThetaRad, derivative: false);
        SumPhiSeries(ring, direction.PhiRad, derivative: false, response);
        if (!byPhi.IsEmpty)
            SumPhiSeries(ring, direction.PhiRad, derivative: true, byPhi);
        if (!byTheta.IsEmpty)
            SumPhiSeries(PhiSeriesAt(direction.ThetaRad, derivative: true), direction.PhiRad, derivative: false, byTheta);
    }

    internal override void EvaluateRing(double thetaRad, int count, Span<Complex> responses)
    {
        Complex[] ring = PhiSeriesAt(thetaRad, derivative: false);
        for (int i = 0; i < count; i++)
            SumPhiSeries(ring, Math.Tau * i / count, derivative: false, responses.Slice(i * _width, _width));
    }

    private static void Sum(ReadOnlySpan<Complex> terms, int modes, double angleRad, bool derivative, Span<Complex> sum)
    {
        sum.Clear();
        Complex step = ComplexMath.Phasor(angleRad), phasor = ComplexMath.Phasor(-(modes / 2) * angleRad);
        for (int i = 0; i < modes; i++, phasor *= step)
            ComplexMath.AddScaled(sum, derivative ? new Complex(0, i - modes / 2) * phasor : phasor, terms[(i * sum.Length)..]);
    }

    private bool IsBeyond(int thetaIndex, int phiIndex, int order) => Math.Abs(thetaIndex - ThetaModes / 2) > order || Math.Abs(phiIndex - PhiModes / 2) > order;

    private Complex[] PhiSeriesAt(double thetaRad, bool derivative)
    {
        var series = new Complex[PhiModes * _width];
        Sum(_coefficients, ThetaModes, thetaRad, derivative, series);
        return series;
    }

    private void SumPhiSeries(Complex[] series, double phiRad, bool derivative, Span<Complex> sum) => Sum(series, PhiModes, phiRad, derivative, sum[.._width]);

    private static int DivisionsOf(ArrayPattern pattern) => Math.Max(18, (int)(1.25 * pattern.HighestMode) + 8);
}
