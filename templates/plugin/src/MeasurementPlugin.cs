using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "Takes the strongest path for the line of sight.")]
public sealed class MeasurementPlugin : Plugin<IMeasurementModel, MeasurementSettings>
{
    // Called once for each AP, which is context.Ap.
    public override IMeasurementModel Create(MeasurementSettings settings, StageContext context) => new StrongestPath(settings, context.Ap);
}

public sealed class MeasurementSettings
{
    [Description("The deviation of a range."), Range(0.001, 10)]
    public double RangeStdM { get; init; } = 0.05;

    [Description("The deviation of an angle."), Range(0.01, 45)]
    public double AngleStdDeg { get; init; } = 3;
}

internal sealed class StrongestPath(MeasurementSettings settings, AccessPoint ap) : IMeasurementModel
{
    public IReadOnlyList<Measurement> Transform(PathSet paths)
    {
        if (paths.Paths.MaxBy(path => path.PowerDb) is not { DelayS: { } delayS, ThetaRad: { } thetaRad, PhiRad: { } phiRad } strongest
            || !double.IsFinite(delayS + thetaRad + phiRad))
        {
            return [];
        }

        // Paths are in the AP's frame, and measurements in the global one.
        (Vec3 radial, Vec3 theta, Vec3 phi) = new Direction(thetaRad, phiRad).Frame();
        Vec3 heading = ap.Orientation * radial;
        double rangeM = Physics.LightSpeedMPerS * (delayS - ap.DelayOffsetS);
        double rangeVariance = Math.Pow(settings.RangeStdM, 2), angleVariance = Math.Pow(double.DegreesToRadians(settings.AngleStdDeg), 2);
        Mat3 along = Mat3.Outer(heading, heading);
        var measurement = new Measurement(strongest)
        {
            Range = new(rangeM, rangeVariance),
            Angles = [new(ap.Orientation * theta, 0, angleVariance) { Side = heading }, new(ap.Orientation * phi, 0, angleVariance) { Side = heading }],
            Heading = heading,
            Position = new(ap.PositionM + rangeM * heading, rangeVariance * along + rangeM * rangeM * angleVariance * (Mat3.Identity - along)),
        };
        return [measurement];
    }
}
