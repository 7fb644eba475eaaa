using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Touchstone;

[Plugin("touchstone", "Sweeps of a vector network analyser: a folder of Touchstone files, by step, AP and port.")]
internal sealed class TouchstoneSourcePlugin : Plugin<ISource, TouchstoneSourceSettings>
{
    public override ISource Create(TouchstoneSourceSettings settings, StageContext context)
    {
        if (context.Site.Aps.FirstOrDefault(ap => ap.Array is null) is { } bare)
            throw context.BadSetting($".aps.{bare.Index}", $"AP '{bare.Id}' has no array, and this source needs one", "Add array: with a name from the arrays section.");
        if (settings is not ({ StartHz: null, StopHz: null, Points: null } or { StartHz: not null, StopHz: not null, Points: not null }) || settings.StopHz <= settings.StartHz)
            throw context.BadSetting("start_hz", "start_hz, stop_hz and points do not describe a rising sweep", "Give all three, or none.");
        return new TouchstoneSource(settings, context);
    }
}

internal sealed class TouchstoneSourceSettings : SweepSettings
{
    [Description("The files' names in the recording's folder, with {step}, {ap} or {channel}, and {port}, such as \"pos{step}_{ap}_{port}.s2p\". Without it, the recording is one file.")]
    public string? Files { get; init; }

    [Description("The steps in a second."), Range(1e-6, 1e6)]
    public double SnapshotRateHz { get; init; } = 1;

    [Description("The first frequency. With stop_hz and points, it lets bounds and AP selection know the band without the files."), Range(1e6, 1e13)]
    public double? StartHz { get; init; }

    [Description("The last frequency."), Range(1e6, 1e13)]
    public double? StopHz { get; init; }

    [Description("The number of frequencies."), Range(2, 1 << 20)]
    public int? Points { get; init; }
}
