using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Calibration;

[Plugin("back-to-back", "Divides by the response that was recorded through a cable, regularised where it is weak.")]
internal sealed class BackToBackPlugin : Plugin<ICalibrator, BackToBackSettings>
{
    private ResponseAverage?[]? _responses;

    public override ICalibrator Create(BackToBackSettings settings, StageContext context)
    {
        _responses ??= ReadResponses(settings.Recording, context);
        ResponseAverage? response = _responses[context.Ap.Index];
        _responses[context.Ap.Index] = null;
        if (response is { HasSignal: true })
            return new BackToBackCalibrator(response, settings, context);
        context.Warn(
            "ap-not-calibrated",
            $"{settings.Recording} has no signal for AP '{context.Ap.Id}' (channel {context.Ap.Channel}), so that AP is left out. Record the calibration again.",
            context.Ap);
        return new Uncalibrated();
    }

    private static ResponseAverage?[] ReadResponses(string path, StageContext context)
    {
        var responses = new ResponseAverage?[context.Site.Aps.Count];
        IAsyncEnumerable<SourceStep> steps = context.Source.ReadAsync(new(path) { IsCalibration = true }, context.Cancellation);
        foreach (ApInput input in steps.ToBlockingEnumerable(context.Cancellation).SelectMany(step => step.Inputs))
        {
            using (input)
            {
                using Snapshot snapshot = input as Snapshot ?? (input as EncodedSnapshot)?.Decode()
                    ?? throw context.BadSetting("plugin", "the source delivers paths, which cannot be calibrated", "Remove the calibration section.");
                (responses[input.Envelope.Ap.Index] ??= new(snapshot.Layout)).Add(snapshot);
            }
        }

        return responses.Any(response => response is { HasSignal: true })
            ? responses
            : throw new InputException(path, "the calibration holds only zeros or noise", "Record it again, with the sender connected by a cable.");
    }

    private sealed class Uncalibrated : ICalibrator
    {
        public bool Calibrate(Snapshot snapshot) => false;
    }
}

internal sealed class BackToBackSettings
{
    [Description("The recording through the cable, in the source's own format."), FilePath]
    public required string Recording { get; init; }

    [Description("The delay of the cable, which is not part of the receivers."), Range(0, 1e-4)]
    public double ReferenceDelayS { get; init; }

    [Description("A response this far below the typical one is faded out instead of amplified."), Range(-80.0, -3)]
    public double WeakResponseDb { get; init; } = -20;
}
