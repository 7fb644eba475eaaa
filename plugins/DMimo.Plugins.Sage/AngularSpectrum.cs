using DMimo.Antennas;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Plugins.Sage;

/// <summary>The likelihood of one path in every direction, with its weights and the level of all the rest unknown.</summary>
internal sealed class AngularSpectrum
{
    // No pattern is known well enough to explain more of a real signal than this.
    private const float MostExplained = 0.995f;

    private readonly int _divisions;
    private readonly float _independentPorts;

    public AngularSpectrum(PatternTable pattern)
    {
        _divisions = Math.Clamp((int)(8 * pattern.HighestMode), 24, 90);
        Beams = new(pattern, [.. Enumerable.Range(0, (_divisions + 1) * 2 * _divisions)
            .Select(node => new Direction(Math.PI * (node / (2 * _divisions)) / _divisions, Math.PI * (node % (2 * _divisions)) / _divisions))]);
        _independentPorts = (float)IndependentPorts(pattern);
    }

    public BeamGrid Beams { get; }

    public AngularLikelihood Of(in ComplexView ports, BeamGrid.Output output)
    {
        ReadOnlySpan<float> energies = Beams.Energies(ports, output);
        float scale = MostExplained / (float)Kernels.Dot(ports, 0, ports, 0).Real;
        Span<Half> values = stackalloc Half[energies.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = (Half)(-_independentPorts * MathF.Log(1 - Math.Min(scale * energies[i], MostExplained)));
        return new(_divisions, values);
    }

    // What disturbs a path is other paths, which close ports share: (tr K)² / tr K² of the ports' correlation under diffuse light.
    private static double IndependentPorts(PatternTable pattern)
    {
        const int Probes = 256;
        ComplexMatrix responses = new(2 * Probes, pattern.PortCount), correlation = new(pattern.PortCount, pattern.PortCount);
        for (int probe = 0; probe < Probes; probe++)
            pattern.Evaluate(Spread.OnSphere(probe, Probes), responses.RowFloats(2 * probe, 2));
        Kernels.Multiply(responses, responses, correlation, Product.Adjoint);
        return Math.Pow(Kernels.Energy(responses.Floats), 2) / Kernels.Energy(correlation.Floats);
    }
}
