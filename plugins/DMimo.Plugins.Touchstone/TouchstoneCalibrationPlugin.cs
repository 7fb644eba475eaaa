using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Formats.Text;
using DMimo.Formats.Touchstone;

namespace DMimo.Plugins.Touchstone;

[Plugin("touchstone", "Divides by back-to-back responses in Touchstone files, interpolated to the tones of any source.")]
internal sealed class TouchstoneCalibrationPlugin : Plugin<ICalibrator, TouchstoneCalibrationSettings>
{
    private readonly Dictionary<string, Sweep> _sweeps = [];
    private IReadOnlyList<MatchedFile>? _files;

    public override ICalibrator Create(TouchstoneCalibrationSettings settings, StageContext context)
    {
        if (context.Ap.Array is null)
            throw context.BadSetting("plugin", $"AP '{context.Ap.Id}' has no array, so it has no ports to calibrate", "Give it one, or remove the calibration section.");
        _files ??= ApSweeps.Match(settings.Files);
        ApSweeps sweeps = ApSweeps.Of(context.Ap, _files, settings, path => _sweeps.TryGetValue(path, out Sweep? sweep) ? sweep : _sweeps[path] = TouchstoneFile.Read(path), mayShare: true)
            ?? throw context.BadSetting("files", $"no file is of AP '{context.Ap.Id}' (channel {context.Ap.Channel})", "Add its response.");
        return new SweepCalibrator(sweeps, settings.ReferenceDelayS, context.Warn);
    }
}

internal sealed class TouchstoneCalibrationSettings : SweepSettings
{
    [Description("The responses, with {ap} or {channel}, and {port}, such as \"b2b/{ap}_{port}.s2p\". A single trace serves every port."), FilePath]
    public required string Files { get; init; }

    [Description("The delay of the cable, which is not part of the receivers."), Range(0, 1e-4)]
    public double ReferenceDelayS { get; init; }
}
