using DMimo.Formats.Capture;

namespace DMimo.Host;

/// <summary>A live source as the stages see it: it also reads what was captured from it, through its own decoders.</summary>
internal sealed class CapturableSource(ILiveSource live, StageContext context, bool isCalibrated) : ISource
{
    public ILiveSource Live => live;

    public SignalDescription Describe(AccessPoint ap) => live.Describe(ap);

    public DecoderSet CreateDecoders(bool isCalibration = false) => new(live.CreateDecoder, context.Warn) { KeepsToFirstCarrier = isCalibrated, IsCalibration = isCalibration };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => CapturedRecording.TryOpen(recording.Path) is { } captured
        ? StreamReplay.Read(captured.StreamsOf(context.Site, recording.IsCalibration, context.Warn), CreateDecoders(recording.IsCalibration), cancellationToken).ToAsyncEnumerable()
        : live.ReadAsync(recording, cancellationToken);
}
