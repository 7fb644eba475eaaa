using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Antennas;

/// <summary>A measured or solved array: samples on a sphere at several frequencies, continued by the EADF and by polynomials.</summary>
internal sealed class SampledArray : AntennaArray
{
    // Enough for a smooth band, and few enough that a dense sweep does not ring.
    private const int FrequencyNodes = 6;

    private readonly double[] _frequenciesHz;
    private readonly Complex[][] _samples;
    private readonly SphereGrid _grid;

    /// <summary>An array from its samples.</summary>
    /// <param name="grid">The directions.</param>
    /// <param name="frequenciesHz">The frequencies, rising.</param>
    /// <param name="samples">For each frequency, [θ, φ, (V, H), port] with the port fastest. The array keeps them.</param>
    public SampledArray(SphereGrid grid, IReadOnlyList<double> frequenciesHz, IReadOnlyList<Complex[]> samples)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(grid.ThetaCount, 3);
        ArgumentOutOfRangeException.ThrowIfLessThan(grid.PhiCount, 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Count, frequenciesHz.Count);
        _grid = grid;
        _frequenciesHz = [.. frequenciesHz];
        _samples = [.. samples];
        PortCount = _samples[0].Length / (2 * grid.ThetaCount * grid.PhiCount);
        if (PortCount == 0 || _samples.Any(values => values.Length != 2 * PortCount * grid.ThetaCount * grid.PhiCount))
            throw new ArgumentException("Every frequency needs V and H of every port in every direction.", nameof(samples));
        MeanDelayS = EstimateMeanDelayS();
    }

    /// <inheritdoc/>
    public override int PortCount { get; }

    /// <summary>The frequencies at which it was sampled. Beyond them the nearest sample's shape is used.</summary>
    public IReadOnlyList<double> FrequenciesHz => _frequenciesHz;

    /// <inheritdoc/>
    public override double MeanDelayS { get; }

    /// <inheritdoc/>
    public override ArrayPattern At(double frequencyHz)
    {
        int count = Math.Min(FrequencyNodes, _frequenciesHz.Length);
        int first = Math.Clamp(_frequenciesHz.Count(f => f < frequencyHz) - count / 2, 0, _frequenciesHz.Length - count);
        double reachHz = count > 1 ? 0.5 * (_frequenciesHz[first + 1] - _frequenciesHz[first]) : 0;
        double withinHz = Math.Clamp(frequencyHz, _frequenciesHz[0] - reachHz, _frequenciesHz[^1] + reachHz);
        var blended = new Complex[_samples[0].Length];
        for (int node = 0; node < count; node++)
        {
            // The common delay is taken out first: a feed line would turn the phase too fast for a polynomial.
            Complex delay = ComplexMath.Phasor(Math.Tau * (_frequenciesHz[first + node] - frequencyHz) * MeanDelayS);
            ComplexMath.AddScaled(blended, Polynomials.LagrangeWeight(_frequenciesHz.AsSpan(first, count), node, withinHz) * delay, _samples[first + node]);
        }

        return Eadf.FromSamples(_grid, blended);
    }

    private double EstimateMeanDelayS()
    {
        double phaseRad = 0;
        for (int i = 1; i < _samples.Length; i++)
            phaseRad += ComplexMath.Dot(_samples[i - 1], _samples[i]).Phase;
        return _samples.Length > 1 ? -phaseRad / (Math.Tau * (_frequenciesHz[^1] - _frequenciesHz[0])) : 0;
    }
}

/// <summary>Evenly spaced directions: θ from 0 to π inclusive, and φ once around the circle.</summary>
/// <param name="ThetaCount">The number of polar angles.</param>
/// <param name="PhiCount">The number of azimuths, without a doubled seam.</param>
/// <param name="FirstPhiRad">The first azimuth.</param>
internal readonly record struct SphereGrid(int ThetaCount, int PhiCount, double FirstPhiRad = 0);
