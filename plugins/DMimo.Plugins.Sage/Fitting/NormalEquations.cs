using System.Numerics;
using System.Runtime.CompilerServices;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>
/// Re(JᴴJ) and Re(Jᴴr) of a group of paths, for (delay, θ, φ, Doppler, Re V, Im V, Re H, Im H) of each. J is taken from the
/// band's mean pattern, which makes each of its columns a shape times a port vector, and each inner product two short ones.
/// The residual is exact, so this costs no bias.
/// </summary>
internal sealed class NormalEquations(int mostPaths, int terms, int ports)
{
    public const int PerPath = 8;

    private const int Columns = 6; // delay, θ, φ, Doppler, V, H

    private readonly double[] _matrix = new double[PerPath * PerPath * mostPaths * mostPaths];
    private readonly double[] _gradient = new double[PerPath * mostPaths];
    private readonly ComplexMatrix _correlations = new(terms + 1, ports);

    public int Size { get; private set; }

    /// <summary>Only the lower triangle is meaningful.</summary>
    public Span<double> Matrix => _matrix.AsSpan(0, Size * Size);

    public Span<double> Gradient => _gradient.AsSpan(0, Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(ReadOnlySpan<PathState> paths, in ComplexView residual)
    {
        int size = Size = PerPath * paths.Length;
        ComplexView correlations = _correlations;
        Span<Complex> shapeProducts = stackalloc Complex[4];
        for (int i = 0; i < paths.Length; i++)
        {
            ComplexView shapes = paths[i].Shapes, vectors = paths[i].Ports;
            Kernels.Multiply(shapes, residual, correlations, Product.Conjugated);
            for (int k = 0; k < Columns; k++)
            {
                Complex product = Kernels.Dot(vectors, PortRow(k), correlations, k == 0 ? terms : 0);
                _gradient[PerPath * i + Parameter(k)] = product.Real;
                if (k >= 4)
                    _gradient[PerPath * i + Parameter(k) + 1] = product.Imaginary;
            }

            for (int j = 0; j <= i; j++)
            {
                ComplexView otherShapes = paths[j].Shapes, otherVectors = paths[j].Ports;
                for (int pair = 0; pair < 4; pair++)
                    shapeProducts[pair] = Kernels.Dot(shapes, (pair >> 1) * terms, otherShapes, (pair & 1) * terms);
                for (int k = 0; k < Columns; k++)
                {
                    for (int l = 0, last = i == j ? k : Columns - 1; l <= last; l++)
                    {
                        Complex product = shapeProducts[(k == 0 ? 2 : 0) + (l == 0 ? 1 : 0)] * Kernels.Dot(vectors, PortRow(k), otherVectors, PortRow(l));
                        Put((PerPath * i + Parameter(k)) * size + PerPath * j + Parameter(l), product, k >= 4, l >= 4);
                    }
                }
            }
        }
    }

    private static int Parameter(int column) => column == 5 ? 6 : column;

    private int PortRow(int column) => column == 0 ? 0 : terms + column - 1;

    // A complex weight stands for two real columns, the second j times the first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int at, Complex product, bool isRowComplex, bool isColumnComplex)
    {
        _matrix[at] = product.Real;
        if (isColumnComplex)
            _matrix[at + 1] = -product.Imaginary;
        if (isRowComplex)
            _matrix[at + Size] = product.Imaginary;
        if (isRowComplex && isColumnComplex)
            _matrix[at + Size + 1] = product.Real;
    }
}
