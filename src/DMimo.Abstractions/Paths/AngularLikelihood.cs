namespace DMimo;

/// <summary>A log-likelihood over an AP's local directions, up to a constant, on a regular grid.</summary>
public sealed class AngularLikelihood
{
    private readonly Half[] _values;

    /// <summary>
    /// Takes <paramref name="divisions"/> + 1 rings from θ = 0 to π, each of 2 × <paramref name="divisions"/> azimuths from φ = 0.
    /// </summary>
    public AngularLikelihood(int divisions, ReadOnlySpan<Half> logValues)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(divisions, 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(logValues.Length, (divisions + 1) * 2 * divisions);
        Divisions = divisions;
        _values = logValues.ToArray();
    }

    /// <summary>The number of grid steps in 180°.</summary>
    public int Divisions { get; }

    /// <summary>The grid, ring after ring.</summary>
    public ReadOnlySpan<Half> LogValues => _values;

    /// <summary>The value in any direction, by Catmull-Rom interpolation.</summary>
    public double LogAt(Direction direction)
    {
        double row = direction.ThetaRad / Math.PI * Divisions, column = direction.PhiRad / Math.PI * Divisions;
        int firstRow = (int)Math.Floor(row) - 1, firstColumn = (int)Math.Floor(column) - 1;
        Span<double> rings = stackalloc double[4], nodes = stackalloc double[4];
        for (int i = 0; i < 4; i++)
        {
            int ring = Wrap(firstRow + i);
            (ring, int turn) = ring > Divisions ? (2 * Divisions - ring, Divisions) : (ring, 0);
            for (int j = 0; j < 4; j++)
                nodes[j] = (float)_values[ring * 2 * Divisions + Wrap(firstColumn + j + turn)];
            rings[i] = Interpolate(nodes, column - firstColumn - 1);
        }

        return Interpolate(rings, row - firstRow - 1);
    }

    private static double Interpolate(ReadOnlySpan<double> y, double x) =>
        y[1] + 0.5 * x * (y[2] - y[0] + x * (2 * y[0] - 5 * y[1] + 4 * y[2] - y[3] + x * (3 * (y[1] - y[2]) + y[3] - y[0])));

    private int Wrap(int index)
    {
        int remainder = index % (2 * Divisions);
        return remainder < 0 ? remainder + 2 * Divisions : remainder;
    }
}
