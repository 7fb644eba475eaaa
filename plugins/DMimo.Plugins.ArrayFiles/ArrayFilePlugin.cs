using DMimo.Formats.Arrays;

namespace DMimo.Plugins.ArrayFiles;

[Plugin("array-file", "Channel matrices in MAT, HDF5, .npy or .npz files, over tones or over delay. dmimo inspect suggests the settings.")]
internal sealed class ArrayFilePlugin : Plugin<ISource, ArrayFileSettings>
{
    public override ISource Create(ArrayFileSettings settings, StageContext context)
    {
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "this source needs the carrier", "Add it, such as carrier_hz: 5600000000.");
        if (context.Site.Aps.FirstOrDefault(ap => ap.Array is null) is { } bare)
            throw context.BadSetting($".aps.{bare.Index}", $"AP '{bare.Id}' has no array, and this source needs one", "Add array: with a name from the arrays section.");
        string[] axes = CheckAxes("axes", settings.Axes, settings, context);
        if (axes.Contains(Axis.Time) && (settings.SnapshotRateHz is null) == (settings.TimeVariable is null))
            throw context.BadSetting("axes", "a time axis needs exactly one of snapshot_rate_hz and time_variable", "Give one of them.");
        if (settings.Select.Keys.FirstOrDefault(name => !axes.Contains(Axis.Plain(name)) || Axis.All.Contains(Axis.Plain(name))) is { } stray)
            throw context.BadSetting("select", $"'{stray}' is not an extra axis in axes", "Give an axis that is not to be read a name of its own, such as tx, in both.");
        string[]? calibrationAxes = settings.CalibrationAxes is { } names ? CheckAxes("calibration_axes", names, settings, context) : null;
        return new ArrayFileSource(new(settings, context, axes, calibrationAxes, new(settings, context, carrierHz, axes.Contains(Axis.Delay))));
    }

    private static string[] CheckAxes(string key, IReadOnlyList<string> names, ArrayFileSettings settings, StageContext context)
    {
        string[] axes = AxisMap.Check(names, [.. Axis.All, .. settings.Select.Keys.Select(Axis.Plain)], (problem, cure) => context.BadSetting(key, problem, $"{cure} Any other axis needs an index under select."));
        if (axes.Where(axis => axis != Axis.Port).CountBy(axis => axis).FirstOrDefault(axis => axis.Value > 1).Key is { } twice)
            throw context.BadSetting(key, $"the axis '{twice}' is named twice", "Only port may be, for rows, columns and polarisations.");
        return axes.Contains(Axis.Tone) && axes.Contains(Axis.Delay) ? throw context.BadSetting(key, "there are both a tone and a delay axis", "Name the one that the data have.") : axes;
    }
}

/// <summary>The axes that a channel matrix can have.</summary>
internal static class Axis
{
    public const string Time = "time";
    public const string Ap = "ap";
    public const string Port = "port";
    public const string Tone = "tone";
    public const string Delay = "delay";

    public static IReadOnlyList<string> All { get; } = [Time, Ap, Port, Tone, Delay, AxisMap.RealImaginary];

    public static string Plain(string name) => name.ToLowerInvariant().Replace('-', '_');
}

/// <summary>The checked settings, which every file of a recording is read by.</summary>
internal sealed record ReadingPlan(ArrayFileSettings Settings, StageContext Context, string[] Axes, string[]? CalibrationAxes, ToneRules Tones);
