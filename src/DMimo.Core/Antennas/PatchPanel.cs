using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Antennas;

/// <summary>What a <see cref="PatchPanel"/> is built from.</summary>
/// <param name="Rows">The elements along local z.</param>
/// <param name="Columns">The elements along local y.</param>
/// <param name="SpacingM">The distance between neighbouring elements.</param>
public sealed record PatchPanelDesign(int Rows, int Columns, double SpacingM)
{
    /// <summary>The deviation of the ports' gains. Their phases deviate by as many radians as their amplitudes do nepers.</summary>
    public double ImbalanceDb { get; init; } = 1;

    /// <summary>The coupling between like ports of neighbouring elements.</summary>
    public double CouplingDb { get; init; } = -18;

    /// <summary>The response of a port to the other polarisation.</summary>
    public double CrossPolarisationDb { get; init; } = -20;

    /// <summary>Chooses one panel of the production run.</summary>
    public int Seed { get; init; } = 1;
}

/// <summary>
/// A model of a dual-polarised patch array that looks along +x. Elements count along a row from −y, rows from the top,
/// and each has its V port, then its H port.
/// </summary>
public sealed class PatchPanel : AntennaArray
{
    private const double BackLobe = 0.08;

    private readonly PatchPanelDesign _design;
    private readonly (Complex Gain, Complex Leak)[] _ports;

    /// <summary>Builds one panel.</summary>
    public PatchPanel(PatchPanelDesign design)
    {
        _design = design;
        var random = new Random(design.Seed);
        double deviation = design.ImbalanceDb * Math.Log(10) / 20, leak = Decibels.ToAmplitude(design.CrossPolarisationDb);
        _ports = new (Complex, Complex)[2 * design.Rows * design.Columns];
        for (int port = 0; port < _ports.Length; port++)
            _ports[port] = (Complex.Exp(Math.Sqrt(2) * deviation * random.NextComplexGaussian()), leak * random.NextComplexGaussian());
    }

    /// <inheritdoc/>
    public override int PortCount => _ports.Length;

    /// <inheritdoc/>
    public override ArrayPattern At(double frequencyHz) => new Pattern(_design, _ports, Math.Tau * frequencyHz / Physics.LightSpeedMPerS * _design.SpacingM);

    private sealed class Pattern(PatchPanelDesign design, (Complex Gain, Complex Leak)[] ports, double spacingRad) : ArrayPattern
    {
        private readonly Complex _coupling = Decibels.ToAmplitude(design.CouplingDb) * ComplexMath.Phasor(-spacingRad);

        public override int PortCount => ports.Length;

        public override double HighestMode => 2 + spacingRad * double.Hypot(design.Rows - 1, design.Columns - 1) / 2;

        internal override double MeanGain => SphereAverage.Gain(this, 16);

        public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
        {
            (Vec3 radial, Vec3 theta, Vec3 phi) = direction.Frame();
            (double sine, double cosine) = Math.SinCos(direction.ThetaRad);
            Span<Complex> alongRow = stackalloc Complex[4 * design.Columns], alongColumn = stackalloc Complex[4 * design.Rows];
            LineFactors(radial.Y, alongRow);
            LineFactors(-radial.Z, alongColumn);

            // Each element is a short dipole under a cardioid-squared taper, which is close to a patch over a small ground plane.
            double front = (1 + radial.X) / 2, taper = BackLobe + (1 - BackLobe) * front * front, taperSlope = (1 - BackLobe) * front;
            Fill(response, taper * theta, taper * phi, default, alongRow, alongColumn);
            if (!byTheta.IsEmpty)
                Fill(byTheta, taperSlope * theta.X * theta - taper * radial, taperSlope * theta.X * phi, (theta, taper * theta, taper * phi), alongRow, alongColumn);
            if (!byPhi.IsEmpty)
            {
                double slope = taperSlope * sine * phi.X;
                Vec3 thetaByPhi = cosine * phi, phiByPhi = -sine * radial - cosine * theta;
                Fill(byPhi, slope * theta + taper * thetaByPhi, slope * phi + taper * phiByPhi, (sine * phi, taper * theta, taper * phi), alongRow, alongColumn);
            }
        }

        // For each element of a line: its own phase, that phase's slope by the direction cosine, and the same of its neighbours' sum.
        private void LineFactors(double cosine, Span<Complex> factors)
        {
            int count = factors.Length / 4;
            for (int i = 0; i < count; i++)
            {
                double placeRad = spacingRad * (i - (count - 1) / 2.0);
                factors[4 * i] = ComplexMath.Phasor(placeRad * cosine);
                factors[4 * i + 1] = new Complex(0, placeRad) * factors[4 * i];
            }

            for (int i = 0; i < count; i++)
            {
                for (int part = 0; part < 2; part++)
                    factors[4 * i + 2 + part] = _coupling * ((i > 0 ? factors[4 * i - 4 + part] : 0) + (i < count - 1 ? factors[4 * i + 4 + part] : 0));
            }
        }

        // target = arrayFactor · (polarisation · v, h) + its slope along the turn · (polarisation · turn.V, turn.H).
        private void Fill(Span<Complex> target, Vec3 v, Vec3 h, (Vec3 Radial, Vec3 V, Vec3 H) turn, ReadOnlySpan<Complex> alongRow, ReadOnlySpan<Complex> alongColumn)
        {
            for (int element = 0; element < ports.Length / 2; element++)
            {
                ReadOnlySpan<Complex> y = alongRow[(4 * (element % design.Columns))..], z = alongColumn[(4 * (element / design.Columns))..];
                Complex factor = (y[0] + y[2]) * z[0] + y[0] * z[2];
                Complex slope = turn.Radial.Y * ((y[1] + y[3]) * z[0] + y[1] * z[2]) - turn.Radial.Z * ((y[0] + y[2]) * z[1] + y[0] * z[3]);
                for (int port = 2 * element; port < 2 * element + 2; port++)
                {
                    (Complex gain, Complex leak) = ports[port];
                    (Complex alongY, Complex alongZ) = port % 2 == 0 ? (gain * leak, -gain) : (gain, gain * leak);
                    target[port] = factor * (alongY * v.Y + alongZ * v.Z) + slope * (alongY * turn.V.Y + alongZ * turn.V.Z);
                    target[ports.Length + port] = factor * (alongY * h.Y + alongZ * h.Z) + slope * (alongY * turn.H.Y + alongZ * turn.H.Z);
                }
            }
        }
    }
}
