using System.Numerics;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Antennas;

/// <summary>For each of a set of directions, two orthonormal beams that span its V and H responses.</summary>
public sealed class BeamGrid
{
    // Beams are faded where the array is nearly deaf, or a back lobe could explain a path from the front with a huge weight.
    private const double DeafGain = 0.01;

    private readonly ComplexMatrix _beams; // conjugated; a row a port, all first beams and then all second ones
    private readonly int _half;

    /// <summary>The beams towards the given directions, averaged over the band.</summary>
    public BeamGrid(PatternTable pattern, IReadOnlyList<Direction> directions)
    {
        Directions = directions;
        _half = ComplexView.Pad(directions.Count);
        int ports = pattern.PortCount;
        _beams = new(ports, 2 * _half);
        var response = new ComplexMatrix(2, ports);
        ComplexView beams = _beams, pair = response;
        for (int i = 0; i < directions.Count; i++)
        {
            pattern.Evaluate(directions[i], response.Floats);
            double first = 1 / Math.Sqrt(Kernels.Dot(pair, 0, pair, 0).Real + DeafGain * ports);
            Complex overlap = first * Kernels.Dot(pair, 0, pair, 1);
            double second = 1 / Math.Sqrt(Math.Max(0, Kernels.Dot(pair, 1, pair, 1).Real - overlap.Power()) + DeafGain * ports);
            for (int port = 0; port < ports; port++)
            {
                beams[port, i] = (first * pair[0, port]).Conjugate();
                beams[port, _half + i] = (second * (pair[1, port] - overlap * first * pair[0, port])).Conjugate();
            }
        }
    }

    /// <summary>The directions, in the order of the energies.</summary>
    public IReadOnlyList<Direction> Directions { get; }

    /// <summary>A grid that has a point on the main lobe of any path, on the side of <paramref name="front"/> if that is not zero.</summary>
    public static BeamGrid ForSearch(PatternTable pattern, Vec3 front)
    {
        int count = Math.Max(64, (int)(5 * pattern.HighestMode * pattern.HighestMode));
        return new(pattern, [.. Enumerable.Range(0, count).Select(i => Spread.OnSphere(i, count)).Where(direction => direction.Unit.Dot(front) >= 0)]);
    }

    /// <summary>Working memory for one thread.</summary>
    public Output NewOutput() => new(_half);

    /// <summary>The energy of a row of ports that each direction can explain.</summary>
    public ReadOnlySpan<float> Energies(in ComplexView ports, Output output)
    {
        Kernels.Multiply(ports, _beams, output.Beams);
        Span<float> floats = output.Beams.Floats;
        Kernels.ColumnPowers(new(floats, floats[(2 * _half)..], 2, _half, _half), output.Energies);
        return output.Energies.AsSpan(0, Directions.Count);
    }

    /// <summary>One thread's working memory.</summary>
    public sealed class Output
    {
        internal Output(int paddedDirections) => (Beams, Energies) = (new(1, 2 * paddedDirections), new float[paddedDirections]);

        internal ComplexMatrix Beams { get; }

        internal float[] Energies { get; }
    }
}
