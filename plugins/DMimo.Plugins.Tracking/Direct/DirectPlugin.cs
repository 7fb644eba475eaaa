namespace DMimo.Plugins.Tracking;

[Plugin("direct", "Updates each track with the ranges and angles themselves, and estimates clocks, biases and errors as it goes.")]
internal sealed class DirectPlugin : Plugin<ITracker, DirectSettings>
{
    public override ITracker Create(DirectSettings settings, StageContext context) => settings.AccelerationNoise.Count > 0
        ? new TrackerByInput(settings, context)
        : throw context.BadSetting("acceleration_noise", "the list is empty", "Give at least one level, such as [1].");
}

internal sealed class DirectSettings : ModeSettings
{
    /// <summary>The same settings for the filter that tracks positions.</summary>
    public GmPhdSettings ForPositions() => new()
    {
        Motion = Motion,
        StepStdM = StepStdM,
        SpeedStdMS = SpeedStdMS,
        Ues = Ues,
        ConfirmSteps = ConfirmSteps,
        CoastS = CoastS,
        AccelerationNoise = AccelerationNoise,
        ModeDurationS = ModeDurationS,
    };
}
