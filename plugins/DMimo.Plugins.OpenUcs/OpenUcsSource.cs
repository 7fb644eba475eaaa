using DMimo.Formats.Sounder;

namespace DMimo.Plugins.OpenUcs;

internal sealed class OpenUcsSource(OpenUcsSettings settings, FolderPlan[] folders, SounderFormat[] formats, StageContext context)
    : ILiveSource
{
    private readonly OpenUcsReplay _replay = new(formats, settings.SnapshotRateHz, context) { Folders = folders };

    public SignalDescription Describe(AccessPoint ap) => _replay.Describe(ap);

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => _replay.ReadAsync(recording, cancellationToken);

    public IReadOnlyList<IReceiver> CreateReceivers() => settings.Folder is { } root
        ? [new FolderFollower(root, folders, formats, context)]
        : throw context.BadSetting("folder", "a live capture needs the folder that the sounder writes", "Add source.folder.");

    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format)
    {
        SounderFormat own = formats[ap.Index];
        if (own.Samples with { CarrierHz = format.CarrierHz, SnapshotRateHz = format.SnapshotRateHz } != format)
            throw context.BadSetting("slots", $"AP '{ap.Id}' was recorded as {format}, and the profile describes {own.Samples}", "Use the profile that captured it.");
        return format.CarrierHz == own.Samples.CarrierHz ? own : new SounderFormat(settings, own.Layout.PortCount, format.CarrierHz);
    }
}
