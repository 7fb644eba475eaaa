using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>The residual in correlation form: each port matched to each delay of the grid. A new path is taken out of it directly.</summary>
internal sealed class DelaySearch(DiffuseModel diffuse, int taps, int ports, int terms)
{
    private const int RuledOutPoints = 2 * DelayBasis.GridPointsPerTap;

    private readonly ComplexMatrix _correlations = new(ports, diffuse.Grid.Columns); // conjugated
    private readonly ComplexMatrix _overlaps = new(terms, diffuse.Grid.Columns);
    private readonly ComplexMatrix _ports = new(1, ports);
    private readonly float[] _excess = new float[ComplexView.Pad(diffuse.Grid.Columns)];
    private readonly bool[] _isRuledOut = new bool[DelayBasis.GridPointsPerTap * (taps - 1) + 1];
    private int _livePorts;

    /// <summary>The residual's power at each point, over what the diffuse model expects there.</summary>
    public ReadOnlySpan<float> Excess => _excess;

    /// <summary>Starts from a whitened residual, with no delay ruled out.</summary>
    public void Correlate(ComplexMatrix residual, int livePorts)
    {
        _livePorts = livePorts;
        Array.Clear(_isRuledOut);
        Kernels.Multiply(residual, diffuse.Grid, _correlations, Product.Adjoint | diffuse.AsRight);
        UpdateExcess();
    }

    public void Subtract(PathState path)
    {
        Kernels.Multiply(path.Shapes.Slice(0, terms), diffuse.Grid, _overlaps, Product.Conjugated | diffuse.AsRight);
        Kernels.Multiply(path.Ports.Slice(0, terms), _overlaps, _correlations, Product.Adjoint | Product.Subtract);
        UpdateExcess();
    }

    /// <summary>The best point inside the window, or −1 if all are ruled out.</summary>
    public int StrongestPoint()
    {
        (int best, float largest) = (-1, -1);
        for (int point = 0; point < _isRuledOut.Length; point++)
        {
            if (_excess[point] > largest && !_isRuledOut[point])
                (best, largest) = (point, _excess[point]);
        }

        return best;
    }

    public void RuleOut(int point)
    {
        for (int near = Math.Max(0, point - RuledOutPoints); near <= point + RuledOutPoints && near < _isRuledOut.Length; near++)
            _isRuledOut[near] = true;
    }

    /// <summary>The ports' values at a point, as one row.</summary>
    public ComplexMatrix PortsAt(int point)
    {
        ComplexView row = _ports, correlations = _correlations;
        for (int port = 0; port < ports; port++)
            row[0, port] = correlations[port, point].Conjugate();
        return _ports;
    }

    private void UpdateExcess()
    {
        Kernels.ColumnPowers(_correlations, _excess);
        for (int point = 0; point < _correlations.Columns; point++)
            _excess[point] /= _livePorts * diffuse.GridEnergy(point);
    }
}
