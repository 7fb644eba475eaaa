using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Paths;

[Plugin("paths", "A paths.csv, ours or another estimator's. It enters the pipeline after extraction.")]
internal sealed class PathsPlugin : Plugin<ISource, PathsSettings>
{
    public override ISource Create(PathsSettings settings, StageContext context) => new PathsSource(
        new()
        {
            DelayStdS = settings.DelayStdS ?? settings.RangeStdM / Physics.LightSpeedMPerS,
            ThetaStdRad = settings.ThetaStdDeg * Math.PI / 180,
            PhiStdRad = settings.PhiStdDeg * Math.PI / 180,
        },
        context);
}

internal sealed class PathsSettings
{
    [Description("The deviation of a delay, where the file has no delay_std_s."), Range(1e-15, 1e-5)]
    public double? DelayStdS { get; init; }

    [Description("The same as a range, where delay_std_s is not set."), Range(1e-6, 1e3)]
    public double? RangeStdM { get; init; }

    [Description("The deviation of a polar angle, where the file has no theta_std_deg."), Range(1e-6, 180)]
    public double? ThetaStdDeg { get; init; }

    [Description("The deviation of an azimuth, where the file has no phi_std_deg."), Range(1e-6, 180)]
    public double? PhiStdDeg { get; init; }
}
