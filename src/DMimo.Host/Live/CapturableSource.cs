using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>A live source as the stages see it: it also reads what was captured from it, through its own decoders.</summary>
internal sealed class CapturableSource(ILiveSource live, StageContext context) : ISource
{
    public ILiveSource Live => live;

    /// <summary>The source of a profile that must be able to receive.</summary>
    public static CapturableSource Of(ISource source, Profile profile) => source as CapturableSource
        ?? throw new InputException(profile.PlaceOf("source.plugin"), $"the source '{profile[Stage.Source].Plugin.Name}' cannot receive live", "Use a live source, such as openucs, tcp, soapy or hackrf.");

    public SignalDescription Describe(AccessPoint ap) => live.Describe(ap);

    public DecoderSet CreateDecoders(bool isCalibration = false) => new(live.CreateDecoder, context.Warn) { KeepsToFirstCarrier = context.IsCalibrated, IsCalibration = isCalibration };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => CapturedRecording.TryOpen(recording.Path) is { } captured
        ? StreamReplay.Read(captured.StreamsOf(context.Site, recording.IsCalibration, context.Warn), CreateDecoders(recording.IsCalibration), cancellationToken).ToAsyncEnumerable()
        : live.ReadAsync(recording, cancellationToken);
}
