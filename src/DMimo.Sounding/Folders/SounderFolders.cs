namespace DMimo.Sounding;

/// <summary>
/// The files of the OpenUCS sounder, one for each channel and second. It replays them, follows them while they grow, and writes
/// them. The first two judge overflows in the same way.
/// </summary>
public sealed class SounderFolders
{
    private readonly FolderSettings _settings;
    private readonly StageContext _context;
    private readonly FolderPlan[] _plans;
    private readonly SounderFormat[] _formats;

    /// <summary>Checks that the settings fit the site. This opens nothing.</summary>
    public SounderFolders(FolderSettings settings, StageContext context)
    {
        (_settings, _context) = (settings, context);
        _plans = FolderPlan.ForSite(settings.Folders, context);
        _formats = SounderFormat.ForSite(settings, context);
    }

    /// <summary>The ports and tones of an AP's snapshots.</summary>
    public SnapshotLayout LayoutOf(AccessPoint ap) => _formats[ap.Index].Layout;

    /// <summary>Refuses APs that would share a file.</summary>
    public void RequireOwnChannels()
    {
        const string OtherCure = "If they are on two processes of the sounder, give each its folder in source.folders.";
        foreach (FolderPlan plan in _plans)
            SiteChecks.RequireOwnChannels(plan.Aps, _context, otherCure: OtherCure);
    }

    /// <summary>The steps of a finished recording; see <see cref="ISource.ReadAsync"/>.</summary>
    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) =>
        new OpenUcsReplay(_formats, _settings.SnapshotRateHz, _context) { Folders = _plans }.ReadAsync(recording, cancellationToken);

    /// <summary>Receives from the folder that the sounder is writing, or the one in which it will make that folder.</summary>
    public IReceiver Follow(string folder) => new FolderFollower(folder, _plans, _formats, _context);

    /// <summary>The decoder of one AP's snapshots; see <see cref="ILiveSource.CreateDecoder"/>.</summary>
    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format)
    {
        SounderFormat own = _formats[ap.Index];
        if (own.Samples with { CarrierHz = format.CarrierHz, SnapshotRateHz = format.SnapshotRateHz } != format)
        {
            throw _context.BadSetting(
                "slots", $"AP '{ap.Id}' was recorded as {format}, and the profile describes {own.Samples}", "Use the profile that captured it.");
        }

        return format.CarrierHz == own.Samples.CarrierHz ? own : new SounderFormat(_settings, own.Layout.PortCount, format.CarrierHz);
    }

    /// <summary>Writes one AP's files as the sounder would, from second 0 on. Several APs may be written at once.</summary>
    /// <param name="recording">The recording's folder.</param>
    /// <param name="ap">The AP.</param>
    /// <param name="steps">The number of snapshots.</param>
    /// <param name="snapshotAt">Makes the snapshot of a step, which is then disposed of. Full scale on every tone is 1.</param>
    public void Write(string recording, AccessPoint ap, long steps, Func<long, Snapshot> snapshotAt)
    {
        string folder = _plans.First(plan => plan.Aps.Contains(ap)).SimulatedIn(recording);
        Directory.CreateDirectory(folder);
        byte[] bytes = new byte[_formats[ap.Index].SnapshotBytes];
        for (long second = 0, step = 0; step < steps; second++)
        {
            using FileStream file = File.Create(Path.Combine(folder, OpenUcsFiles.NameOf(ap.Channel, second)));
            for (long end = Math.Min(steps, OpenUcsFiles.FirstSnapshotOf(second + 1, _settings.SnapshotRateHz)); step < end; step++)
            {
                using Snapshot snapshot = snapshotAt(step);
                _formats[ap.Index].Encode(snapshot, bytes);
                file.Write(bytes);
            }
        }
    }
}
