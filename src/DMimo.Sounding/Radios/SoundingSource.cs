using DMimo.Formats.Text;

namespace DMimo.Sounding;

/// <summary>
/// The base of a source of sounding signals. It decodes them, and replays SigMF, and the sounder's folders if its content is
/// slots. A radio derives from it, adds <see cref="ILiveSource"/>, and has only its receivers left to write.
/// </summary>
/// <param name="plans">The plan of each AP.</param>
/// <param name="context">The source's context.</param>
public class SoundingSource(SoundingPlan[] plans, StageContext context) : ISource
{
    /// <summary>Whether real channels of a recording come in pairs of I and Q.</summary>
    public bool HasIqPairs { get; init; }

    /// <summary>The source's context.</summary>
    protected StageContext Context => context;

    /// <summary>The plan of each AP, by its index.</summary>
    protected IReadOnlyList<SoundingPlan> Plans => plans;

    /// <inheritdoc/>
    public SignalDescription Describe(AccessPoint ap) => plans[ap.Index].Description;

    /// <summary>The decoder of one AP's snapshots; see <see cref="ILiveSource.CreateDecoder"/>.</summary>
    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format) => plans[ap.Index].CreateDecoder(ap, format);

    /// <inheritdoc/>
    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken)
    {
        var captured = CapturedRecording.TryOpen(recording.Path);
        if (captured is null && plans[0].Signal is ContentSettings { Content: SnapshotContent.Slots } sounder && Directory.Exists(recording.Path) && Directory.EnumerateFiles(recording.Path, "rx_ch*.dat").Any())
            return new OpenUcsReplay(SounderFormat.ForSite(sounder, context), sounder.SnapshotRateHz, context).ReadAsync(recording, cancellationToken);
        IReadOnlyList<RecordedStream> streams = captured?.StreamsOf(context.Site, recording.IsCalibration, context.Warn)
            ?? new ForeignRecording(recording.Path, HasIqPairs, context).StreamsOf(plans);
        return StreamReplay.Read(streams, new(CreateDecoder, context.Warn) { KeepsToFirstCarrier = context.IsCalibrated, IsCalibration = recording.IsCalibration }, cancellationToken).ToAsyncEnumerable();
    }

    /// <summary>The APs of each device, by the name that the settings give it, with the key that gives it. The name is null where they give none.</summary>
    /// <param name="common">The device of all APs that are not listed.</param>
    /// <param name="commonKey">Its key in the profile.</param>
    /// <param name="byAp">The devices of single APs, by their ids.</param>
    /// <param name="byApKey">Their key in the profile.</param>
    protected IEnumerable<(string? Name, string Key, AccessPoint[] Aps)> ByDevice(string? common, string commonKey, IReadOnlyDictionary<string, string>? byAp, string byApKey)
    {
        string[] ids = [.. context.Site.Aps.Select(ap => ap.Id)];
        if (byAp?.Keys.FirstOrDefault(id => !ids.Contains(id, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw context.BadSetting($"{byApKey}.{unknown}", $"there is no AP {Spelling.Quote(unknown)}", Spelling.Suggest(unknown, ids, "APs"));
        string? OwnOf(AccessPoint ap) => byAp?.FirstOrDefault(entry => entry.Key.Equals(ap.Id, StringComparison.OrdinalIgnoreCase)).Value;
        return context.Site.Aps.GroupBy(ap => OwnOf(ap) ?? common).Select(aps => (aps.Key, OwnOf(aps.First()) is null ? commonKey : $"{byApKey}.{aps.First().Id}", aps.ToArray()));
    }

    /// <summary>Refuses APs of one device whose channels overlap. Each takes <paramref name="widthOf"/> channels, or else one.</summary>
    protected void RequireOwnChannels(IEnumerable<AccessPoint> aps, Func<AccessPoint, int>? widthOf = null) =>
        SiteChecks.RequireOwnChannels(aps, context, widthOf);
}
