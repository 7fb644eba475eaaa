using System.Numerics;
using DMimo.Dsp;
using DMimo.Geometry;
using MathNet.Numerics.Integration;

namespace DMimo.Antennas;

/// <summary>
/// An array's steering vectors over a band, tabulated for hot loops: bicubic in direction, and a short Legendre series in
/// frequency. It has unit mean gain, and the array's <see cref="AntennaArray.MeanDelayS"/> is taken out. Safe to use from
/// several threads.
/// </summary>
public sealed class PatternTable
{
    /// <summary>The most that <see cref="Terms"/> can be.</summary>
    public const int MostTerms = 8;


    private const double UsualStepRad = 0.6;

    // Frequency terms are kept until the rest is well below the error of a calibrated port.
    private const double NeglectedShare = 1e-4;

    private readonly ComplexMatrix _nodes; // rows [θ from −1, φ, term, (V, H)]
    private readonly int _divisions;

    /// <summary>Makes the table. That takes long, so share it among the APs that have the same array.</summary>
    /// <param name="array">The array.</param>
    /// <param name="bandHz">The band; its ends may be equal.</param>
    /// <param name="stepRad">The phase by which the highest mode advances between nodes. The error goes with its fourth power.</param>
    /// <exception cref="InputException">The table would be larger than the profile allows.</exception>
    public PatternTable(AntennaArray array, (double Low, double High) bandHz, double stepRad = UsualStepRad)
    {
        Array = array;
        BandHz = bandHz;
        ArrayPattern centre = array.At(CentreHz);
        HighestMode = centre.HighestMode;
        _divisions = DivisionsOf(centre, stepRad);
        (ArrayPattern Pattern, Complex[] Weights)[] samples = SampleBand(centre);
        Terms = samples[0].Weights.Length;
        TableSize.Require(array, centre, BytesOf(_divisions, Terms, array.PortCount));
        _nodes = new((_divisions + 3) * 2 * _divisions * 2 * Terms, array.PortCount);
        Fill(samples, 1 / Math.Sqrt(centre.MeanGain));
    }

    /// <summary>The array.</summary>
    public AntennaArray Array { get; }

    internal (double Low, double High) BandHz { get; }

    /// <summary>The middle of the band.</summary>
    public double CentreHz => (BandHz.Low + BandHz.High) / 2;

    /// <summary>The number of ports.</summary>
    public int PortCount => Array.PortCount;

    /// <summary>The number of frequency terms. Term 0 is the mean over the band.</summary>
    public int Terms { get; }

    /// <summary>See <see cref="ArrayPattern.HighestMode"/>.</summary>
    public double HighestMode { get; }

    /// <summary>The memory that it takes.</summary>
    public long Bytes => sizeof(float) * (long)_nodes.Floats.Length;

    /// <summary>The memory that the table of one frequency would take.</summary>
    internal static double BytesOf(ArrayPattern pattern, double stepRad) => BytesOf(DivisionsOf(pattern, stepRad), 1, pattern.PortCount);

    /// <summary>The weight of a term at a frequency. The response there is the sum of the terms with these weights.</summary>
    public double TermAt(int term, double frequencyHz) =>
        term == 0 ? 1 : Polynomials.Legendre(term, 2 * (frequencyHz - CentreHz) / (BandHz.High - BandHz.Low));

    /// <summary>
    /// Fills whole rows of a <see cref="ComplexMatrix"/> with a column a port: V and H of as many terms as each target has room for.
    /// θ must lie in [0, π].
    /// </summary>
    public void Evaluate(Direction direction, Span<float> response, Span<float> byTheta = default, Span<float> byPhi = default)
    {
        double perRad = _divisions / Math.PI, row = direction.ThetaRad * perRad, column = direction.PhiRad * perRad;
        int ring = Math.Clamp((int)row, 0, _divisions - 1), azimuth = (int)Math.Floor(column), azimuths = 2 * _divisions;
        Span<float> thetaValue = stackalloc float[4], thetaSlope = stackalloc float[4], phiValue = stackalloc float[4], phiSlope = stackalloc float[4];
        Polynomials.CubicWeights((float)(row - ring), thetaValue, thetaSlope);
        Polynomials.CubicWeights((float)(column - azimuth), phiValue, phiSlope);

        Span<int> offsets = stackalloc int[16];
        int nodeLength = 2 * Terms * _nodes.RowLength, wrapped = ((azimuth - 1) % azimuths + azimuths) % azimuths;
        for (int j = 0; j < 4; j++, wrapped = wrapped + 1 == azimuths ? 0 : wrapped + 1)
        {
            for (int i = 0; i < 4; i++)
                offsets[4 * i + j] = ((ring + i) * azimuths + wrapped) * nodeLength;
        }

        Blend(offsets, thetaValue, phiValue, 1, response);
        Blend(offsets, thetaSlope, phiValue, (float)perRad, byTheta);
        Blend(offsets, thetaValue, phiSlope, (float)perRad, byPhi);
    }

    // A large array gets a coarser grid, up to one radian a node, which keeps most tables within tens of megabytes.
    private static int DivisionsOf(ArrayPattern pattern, double stepRad)
    {
        double affordable = Math.Sqrt(600_000.0 / pattern.PortCount), coarsest = Math.Max(18, Math.PI * pattern.HighestMode);
        return (int)Math.Ceiling(Math.Max(coarsest, Math.Min(Math.PI * pattern.HighestMode / stepRad, affordable)));
    }

    private static double BytesOf(int divisions, int terms, int ports) =>
        (divisions + 3.0) * 2 * divisions * 2 * terms * 2 * ComplexView.Pad(ports) * sizeof(float);

    private void Blend(ReadOnlySpan<int> offsets, ReadOnlySpan<float> theta, ReadOnlySpan<float> phi, float scale, Span<float> target)
    {
        if (target.IsEmpty)
            return;
        Span<float> weights = stackalloc float[16];
        for (int i = 0; i < 16; i++)
            weights[i] = scale * theta[i >> 2] * phi[i & 3];
        Kernels.Blend(_nodes.Floats, offsets, weights, target);
    }

    // The patterns at the fewest Gauss nodes that hold the band, each with its weight in every term.
    private (ArrayPattern Pattern, Complex[] Weights)[] SampleBand(ArrayPattern centre)
    {
        (ArrayPattern Pattern, Complex[] Weights)[] samples = [(centre, [1])];
        for (int count = 2; count <= MostTerms && BandHz.High > BandHz.Low; count++)
        {
            var rule = new GaussLegendreRule(-1, 1, count);
            (ArrayPattern, Complex[])[] richer = [.. rule.Abscissas.Zip(rule.Weights, (x, weight) => SampleAt(x, weight, count))];
            if (ShareOfLastTerm(richer) < NeglectedShare)
                break;
            samples = richer;
        }

        return samples;
    }

    private (ArrayPattern, Complex[]) SampleAt(double x, double weight, int terms)
    {
        double offsetHz = x * (BandHz.High - BandHz.Low) / 2;
        Complex advance = ComplexMath.Phasor(Math.Tau * offsetHz * Array.MeanDelayS);
        return (Array.At(CentreHz + offsetHz), [.. Enumerable.Range(0, terms).Select(term => (term + 0.5) * weight * Polynomials.Legendre(term, x) * advance)]);
    }

    private double ShareOfLastTerm((ArrayPattern Pattern, Complex[] Weights)[] samples)
    {
        const int Probes = 24;
        int width = 2 * PortCount;
        Complex[] response = new Complex[width], first = new Complex[Probes * width], last = new Complex[Probes * width];
        foreach ((ArrayPattern pattern, Complex[] weights) in samples)
        {
            for (int probe = 0; probe < Probes; probe++)
            {
                pattern.Evaluate(Spread.OnSphere(probe, Probes), response);
                ComplexMath.AddScaled(first.AsSpan(probe * width, width), weights[0], response);
                ComplexMath.AddScaled(last.AsSpan(probe * width, width), weights[^1], response);
            }
        }

        return ComplexMath.Dot(last, last).Real / (2 * samples.Length - 1) / ComplexMath.Dot(first, first).Real;
    }

    private void Fill((ArrayPattern Pattern, Complex[] Weights)[] samples, double scale)
    {
        int azimuths = 2 * _divisions, length = azimuths * 2 * PortCount;
        Complex[] responses = new Complex[length], terms = new Complex[Terms * length];
        for (int ring = 0; ring < _divisions + 3; ring++)
        {
            System.Array.Clear(terms);
            foreach ((ArrayPattern pattern, Complex[] weights) in samples)
            {
                pattern.EvaluateRing(Math.PI * (ring - 1) / _divisions, azimuths, responses);
                for (int term = 0; term < Terms; term++)
                    ComplexMath.AddScaled(terms.AsSpan(term * length, length), scale * weights[term], responses);
            }

            ComplexView rows = _nodes.Slice(ring * azimuths * 2 * Terms, azimuths * 2 * Terms);
            for (int term = 0, at = 0; term < Terms; term++)
            {
                for (int half = 0; half < 2 * azimuths; half++)
                {
                    int row = (half / 2 * Terms + term) * 2 + half % 2;
                    for (int port = 0; port < rows.Columns; port++)
                        rows[row, port] = terms[at++];
                }
            }
        }
    }
}
