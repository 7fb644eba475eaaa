using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using DMimo;

namespace Toolbox;

[Plugin("dipole-ring", "Short upright dipoles on a horizontal circle.")]
public sealed class DipoleRingPlugin : Plugin<AntennaArray, DipoleRingSettings>
{
    public override AntennaArray Create(DipoleRingSettings settings, StageContext context) => new DipoleRing(settings);
}

public sealed class DipoleRingSettings
{
    [Description("The dipoles, counted from +x towards +y."), Range(3, 64)]
    public int Ports { get; init; } = 8;

    [Description("The radius of the circle."), Range(0.001, 0.5)]
    public required double RadiusM { get; init; }
}

internal sealed class DipoleRing(DipoleRingSettings settings) : AntennaArray
{
    public override int PortCount => settings.Ports;

    // A flat ring cannot tell above from below.
    public override Vec3? MirrorNormal => new Vec3(0, 0, 1);

    public override ArrayPattern At(double frequencyHz) =>
        new RingPattern(settings.Ports, Math.Tau * frequencyHz / Physics.LightSpeedMPerS * settings.RadiusM);
}

// V = sin θ · exp(j·kr·sin θ·cos(φ − φₚ)), and H = 0.
internal sealed class RingPattern(int ports, double radiusRad) : ArrayPattern
{
    public override int PortCount => ports;

    public override double HighestMode => radiusRad + 2;

    public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
    {
        (double sinTheta, double cosTheta) = Math.SinCos(direction.ThetaRad);
        response.Clear();
        byTheta.Clear();
        byPhi.Clear();
        for (int port = 0; port < ports; port++)
        {
            (double sinTurn, double cosTurn) = Math.SinCos(direction.PhiRad - Math.Tau * port / ports);
            Complex phasor = Complex.FromPolarCoordinates(1, radiusRad * sinTheta * cosTurn);
            response[port] = sinTheta * phasor;
            if (!byTheta.IsEmpty)
                byTheta[port] = cosTheta * new Complex(1, radiusRad * sinTheta * cosTurn) * phasor;
            if (!byPhi.IsEmpty)
                byPhi[port] = new Complex(0, -radiusRad * sinTheta * sinTurn) * response[port];
        }
    }
}
