using DMimo.Sounding;

namespace DMimo.Plugins.OpenUcs;

internal sealed class OpenUcsSource(SounderFolders folders, string? liveFolder, StageContext context) : ILiveSource
{
    public SignalDescription Describe(AccessPoint ap) => new() { Layout = folders.LayoutOf(ap) };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) =>
        folders.ReadAsync(recording, cancellationToken);

    public IReadOnlyList<IReceiver> CreateReceivers() => liveFolder is not null
        ? [folders.Follow(liveFolder)]
        : throw context.BadSetting("folder", "a live capture needs the folder that the sounder writes", "Add source.folder.");

    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format) => folders.CreateDecoder(ap, format);
}
