using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "The delay and direction of the strongest path, by beamforming.")]
public sealed class ExtractionPlugin : Plugin<IPathExtractor, ExtractionSettings>
{
    // Called once for each AP, which is context.Ap.
    public override IPathExtractor Create(ExtractionSettings settings, StageContext context)
    {
        AntennaArray array = context.Ap.Array ?? throw context.BadSetting($".aps.{context.Ap.Index}", "this AP has no array", "Add one.");
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "this extractor needs the carrier", "Add it.");
        return new Beamformer(settings, array.At(carrierHz));
    }
}

public sealed class ExtractionSettings
{
    [Description("The longest delay to search."), Range(1e-9, 1e-5)]
    public double MaxDelayS { get; init; } = 40e-9;
}

internal sealed class Beamformer(ExtractionSettings settings, ArrayPattern pattern) : IPathExtractor
{
    private const double DelayStepS = 0.5e-9;
    private const double AngleStepRad = Math.PI / 36;

    private readonly (Direction Direction, Complex[] Response)[] _beams =
    [
        .. from theta in Enumerable.Range(1, 35)
           from phi in Enumerable.Range(-17, 35)
           select Beam(pattern, new(theta * AngleStepRad, phi * AngleStepRad)),
    ];

    // The snapshot is only lent: do not keep it.
    public PathSet Extract(Snapshot snapshot)
    {
        (double delayS, Complex[] ports) = Enumerable.Range(0, (int)(settings.MaxDelayS / DelayStepS))
            .Select(i => (DelayS: i * DelayStepS, Ports: PortsAt(snapshot, i * DelayStepS))).MaxBy(tap => Energy(tap.Ports));
        if (!(Energy(ports) > 0))
            return new(snapshot.Envelope, []);

        Direction direction = _beams.MaxBy(beam => Power(beam.Response, ports)).Direction;
        var path = new PathEstimate
        {
            DelayS = delayS,
            ThetaRad = direction.ThetaRad,
            PhiRad = direction.PhiRad,
            Covariance = Mat3.Diagonal(new(DelayStepS * DelayStepS, AngleStepRad * AngleStepRad, AngleStepRad * AngleStepRad)),
        };
        return new(snapshot.Envelope, [path]);
    }

    // A response holds each port's V part, then each port's H part. This takes the UE to be vertical.
    private static (Direction, Complex[]) Beam(ArrayPattern pattern, Direction direction)
    {
        var response = new Complex[2 * pattern.PortCount];
        pattern.Evaluate(direction, response);
        double length = Math.Sqrt(Energy(response[..pattern.PortCount]));
        return (direction, [.. response[..pattern.PortCount].Select(value => value / length)]);
    }

    private static Complex[] PortsAt(Snapshot snapshot, double delayS)
    {
        var ports = new Complex[snapshot.Layout.PortCount];
        for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
        {
            Complex advance = Complex.FromPolarCoordinates(1, Math.Tau * snapshot.Layout.FrequenciesHz[tone] * delayS);
            for (int port = 0; port < ports.Length; port++)
                ports[port] += advance * snapshot[port, tone];
        }

        return ports;
    }

    private static double Power(Complex[] beam, Complex[] ports) =>
        Math.Pow(beam.Zip(ports, (b, p) => Complex.Conjugate(b) * p).Aggregate(Complex.Add).Magnitude, 2);

    private static double Energy(Complex[] values) => values.Sum(value => value.Real * value.Real + value.Imaginary * value.Imaginary);
}
