using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>The signal model: computes a path's shapes and port vectors, with their slopes, from its parameters.</summary>
internal sealed class PathModel
{
    /// <summary>A wide prior on a weight, for data that are scaled to a strongest tap of 1.</summary>
    public const double WeightPrecision = 0.3;

    private readonly PatternTable _pattern;
    private readonly DiffuseModel _diffuse;
    private readonly ComplexMatrix _rawShapes;
    private readonly ComplexMatrix _responses; // (V, H) of each term, then of the slopes by θ and φ
    private readonly ComplexMatrix _switching;
    private readonly ComplexMatrix _dopplerSlope;
    private readonly float[] _livePorts;
    private readonly Stack<PathState> _spare = new();
    private (Direction, double)? _responsesAt;

    public PathModel(PatternTable pattern, DiffuseModel diffuse, int taps, IReadOnlyList<double>? portTimesS)
    {
        (_pattern, _diffuse) = (pattern, diffuse);
        int ports = pattern.PortCount;
        (_rawShapes, _responses, _switching, _dopplerSlope) = (new(Terms + 1, taps), new(2 * Terms + 4, ports), new(1, ports), new(1, ports));
        _livePorts = new float[ComplexView.Pad(ports)];
        double middleS = portTimesS?.Average() ?? 0;
        for (int port = 0; port < portTimesS?.Count; port++)
            _dopplerSlope[0, port] = new(0, Math.Tau * (portTimesS[port] - middleS));
    }

    public int Terms => _pattern.Terms;

    public double HighestMode => _pattern.HighestMode;

    /// <summary>Leaves ports that are all zeros out of the model, and returns how many are left.</summary>
    public int FindLivePorts(in ComplexView taps)
    {
        Kernels.ColumnPowers(taps, _livePorts);
        _responsesAt = null;
        int live = 0;
        for (int port = 0; port < _livePorts.Length; port++)
            live += (int)(_livePorts[port] = port < taps.Columns && _livePorts[port] > 0 ? 1 : 0);
        return live;
    }

    public PathState Create(DelayBasis basis, in PathParameters parameters)
    {
        PathState path = _spare.TryPop(out PathState? spare) ? spare : new(Terms, _rawShapes.Columns, _pattern.PortCount);
        path.Parameters = parameters;
        UpdateShapes(basis, path);
        UpdatePorts(path);
        return path;
    }

    /// <summary>A new path with the weights that fit best: ridge regression of its ports' correlations on the V and H responses.</summary>
    public PathState CreateFitted(DelayBasis basis, double delay, Direction direction, ComplexMatrix correlations, double shapeEnergy)
    {
        UpdateResponses(direction, dopplerHz: 0);
        ComplexView responses = _responses;
        double ridge = WeightPrecision / shapeEnergy, vv = Kernels.Dot(responses, 0, responses, 0).Real + ridge, hh = Kernels.Dot(responses, 1, responses, 1).Real + ridge;
        Complex vh = Kernels.Dot(responses, 0, responses, 1), v = Kernels.Dot(responses, 0, correlations, 0), h = Kernels.Dot(responses, 1, correlations, 0);

        // The relative part covers the rounding of single-precision products.
        double scale = 1 / (shapeEnergy * (vv * hh * (1 + 2e-6) - vh.Power()));
        return Create(basis, new(delay, direction, 0, scale * (hh * v - vh * h), scale * (vv * h - vh.Conjugate() * v)));
    }

    public void Recycle(PathState path) => _spare.Push(path);

    public void UpdateShapes(DelayBasis basis, PathState path)
    {
        basis.ShapesAt(path.Parameters.Delay, _rawShapes);
        _diffuse.WhitenRows(_rawShapes, path.Shapes);
    }

    private void UpdatePorts(PathState path)
    {
        PathParameters parameters = path.Parameters;
        int terms = Terms;
        ComplexView ports = path.Ports;
        UpdateResponses(parameters.Direction, parameters.DopplerHz);
        Kernels.CombinePairs(_responses, parameters.V, parameters.H, ports.Slice(0, terms + 2));
        Kernels.MultiplyElements(ports.Row(0), _dopplerSlope, ports.Row(terms + 2));
        _responses.RowFloats(0, 2).CopyTo(path.Ports.RowFloats(terms + 3, 2));
    }

    private void UpdateResponses(Direction direction, double dopplerHz)
    {
        if (_responsesAt == (direction, dopplerHz))
            return;
        _pattern.Evaluate(direction, _responses.RowFloats(0, 2 * Terms), _responses.RowFloats(2 * Terms, 2), _responses.RowFloats(2 * Terms + 2, 2));
        UpdateSwitching((float)dopplerHz);
        Kernels.MultiplyElements(_responses, _switching, _responses);
        _responsesAt = (direction, dopplerHz);
    }

    // Each port of a switched array is sampled at its own time, and so sees its own Doppler phase.
    private void UpdateSwitching(float dopplerHz)
    {
        ReadOnlySpan<float> slopes = _dopplerSlope.Floats[_livePorts.Length..];
        Span<float> phasors = _switching.Floats;
        for (int port = 0; port < _livePorts.Length; port += Vector<float>.Count)
        {
            (Vector<float> sine, Vector<float> cosine) = Vector.SinCos(dopplerHz * new Vector<float>(slopes[port..]));
            var live = new Vector<float>(_livePorts, port);
            (live * cosine).CopyTo(phasors[port..]);
            (live * sine).CopyTo(phasors[(_livePorts.Length + port)..]);
        }
    }
}
