using System.Numerics;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Antennas;

/// <summary>The field component that an ideal port responds to.</summary>
public enum Polarisation
{
    /// <summary>The θ component.</summary>
    V,

    /// <summary>The φ component.</summary>
    H,
}

/// <summary>An isotropic port with perfect polarisation.</summary>
/// <param name="PositionM">Its place in the array's frame.</param>
/// <param name="Polarisation">What it responds to.</param>
public readonly record struct IdealPort(Vec3 PositionM, Polarisation Polarisation);

/// <summary>Ideal ports, in closed form: their V and H jump at the poles, so an EADF would ripple.</summary>
public sealed class IdealArray : AntennaArray
{
    private readonly IdealPort[] _ports;

    /// <summary>An array of the given ports.</summary>
    public IdealArray(IEnumerable<IdealPort> ports)
    {
        _ports = [.. ports];
        ArgumentOutOfRangeException.ThrowIfZero(_ports.Length, nameof(ports));

        // Each polarisation has its own unknown weight, so only baselines between like ports tell directions apart.
        Mat3 baselines = default;
        foreach (IGrouping<Polarisation, IdealPort> like in _ports.GroupBy(port => port.Polarisation))
            baselines = like.Aggregate(baselines, (sum, port) => sum + Mat3.Outer(port.PositionM - like.First().PositionM));
        (double Value, Vec3 Axis)[] axes = PrincipalAxes.Of(baselines);
        int rank = axes.Count(axis => axis.Value > 1e-4 * baselines.Trace);
        ConeAxis = rank == 1 ? axes[2].Axis : null;
        MirrorNormal = rank == 2 ? axes[0].Axis : null;
    }

    /// <inheritdoc/>
    public override int PortCount => _ports.Length;

    /// <inheritdoc/>
    public override Vec3? ConeAxis { get; }

    /// <inheritdoc/>
    public override Vec3? MirrorNormal { get; }

    /// <inheritdoc/>
    public override ArrayPattern At(double frequencyHz) => new Pattern(_ports, Math.Tau * frequencyHz / Physics.LightSpeedMPerS);

    private sealed class Pattern(IdealPort[] ports, double wavenumber) : ArrayPattern
    {
        public override int PortCount => ports.Length;

        public override double HighestMode => 1 + wavenumber * ports.Max(port => port.PositionM.Length);

        internal override double MeanGain => 1;

        public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
        {
            (Vec3 radial, Vec3 theta, Vec3 phi) = direction.Frame();
            Vec3 radialByPhi = Math.Sin(direction.ThetaRad) * phi;
            response.Clear();
            byTheta.Clear();
            byPhi.Clear();
            for (int port = 0; port < ports.Length; port++)
            {
                Vec3 phase = wavenumber * ports[port].PositionM;
                int at = ports[port].Polarisation == Polarisation.V ? port : ports.Length + port;
                response[at] = ComplexMath.Phasor(phase.Dot(radial));
                if (!byTheta.IsEmpty)
                    byTheta[at] = new Complex(0, phase.Dot(theta)) * response[at];
                if (!byPhi.IsEmpty)
                    byPhi[at] = new Complex(0, phase.Dot(radialByPhi)) * response[at];
            }
        }
    }
}
