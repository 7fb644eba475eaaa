using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Tracking;

[Plugin("gm-phd", "The Gaussian-mixture PHD filter with measurement-driven birth, motion modes and stable labels.")]
internal sealed class GmPhdPlugin : Plugin<ITracker, GmPhdSettings>
{
    public override ITracker Create(GmPhdSettings settings, StageContext context) => settings.AccelerationNoise.Count > 0
        ? new GmPhdTracker(settings, context.Site.Area)
        : throw context.BadSetting("acceleration_noise", "the list is empty", "Give at least one level, such as [1].");
}

internal sealed class GmPhdSettings : ModeSettings
{
    [Description("The chance that a UE is still there one step later."), Range(0.01, 1.0)]
    public double SurvivalProbability { get; init; } = 0.99;

    [Description("The chance that a UE gives a proxy measurement in a step."), Range(0.01, 1.0)]
    public double DetectionProbability { get; init; } = 0.95;

    [Description("The false proxy measurements expected in a step, over the whole area."), Range(1e-9, 1e6)]
    public double ClutterRate { get; init; } = 0.1;

    [Description("The new UEs expected in a step, over the whole area."), Range(1e-9, 1e3)]
    public double BirthRate { get; init; } = 0.01;

    [Description("Components lighter than this are dropped."), Range(1e-30, 0.5)]
    public double PruneWeight { get; init; } = 1e-4;

    [Description("Components within this squared Mahalanobis distance are merged."), Range(0, 1000.0)]
    public double MergeDistance { get; init; } = 4;

    [Description("The most components that are kept."), Range(1, 1_000_000)]
    public int MaxComponents { get; init; } = 500;
}
