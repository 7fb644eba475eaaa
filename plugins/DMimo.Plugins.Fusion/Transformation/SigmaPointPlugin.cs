using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Fusion;

[Plugin("sigma-points", "Turns each path into a range, angles and, by inverse sigma points, a position.")]
internal sealed class SigmaPointPlugin : Plugin<IMeasurementModel, SigmaPointSettings>
{
    public override IMeasurementModel Create(SigmaPointSettings settings, StageContext context) => new SigmaPointModel(settings, context.Site, context.Ap);
}

internal sealed class SigmaPointSettings
{
    [Description("The error of a range that no extractor can see: survey, calibration and pattern."), Range(1e-6, 100.0)]
    public double RangeStdM { get; init; } = 0.01;

    [Description("The same for each angle."), Range(1e-6, 45.0)]
    public double AngleStdDeg { get; init; } = 1;
}
