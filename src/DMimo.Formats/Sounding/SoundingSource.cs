using DMimo.Formats.Capture;
using DMimo.Formats.Sounder;
using DMimo.Formats.Text;

namespace DMimo.Formats.Sounding;

/// <summary>A source of sounding signals. Whatever its devices, it replays SigMF, and the sounder's folders if its content is slots.</summary>
internal class SoundingSource(SoundingPlan[] plans, StageContext context) : ISource
{
    /// <summary>Whether real channels of a recording come in pairs of I and Q.</summary>
    public bool HasIqPairs { get; init; }

    protected StageContext Context => context;

    protected IReadOnlyList<SoundingPlan> Plans => plans;

    public SignalDescription Describe(AccessPoint ap) => plans[ap.Index].Description;

    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format) => plans[ap.Index].CreateDecoder(ap, format);

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken)
    {
        var captured = CapturedRecording.TryOpen(recording.Path);
        if (captured is null && plans[0].Signal is ContentSettings { Content: Content.Slots } sounder && Directory.Exists(recording.Path) && Directory.EnumerateFiles(recording.Path, "rx_ch*.dat").Any())
            return new OpenUcsReplay(SounderFormat.ForSite(sounder, context), sounder.SnapshotRateHz, context).ReadAsync(recording, cancellationToken);
        IReadOnlyList<RecordedStream> streams = captured?.StreamsOf(context.Site, recording.IsCalibration, context.Warn)
            ?? new ForeignRecording(recording.Path, HasIqPairs, context).StreamsOf(plans);
        return StreamReplay.Read(streams, new(CreateDecoder, context.Warn) { KeepsToFirstCarrier = context.IsCalibrated, IsCalibration = recording.IsCalibration }, cancellationToken).ToAsyncEnumerable();
    }

    /// <summary>The APs of each device, by the name that the settings give it. The name is null where they give none.</summary>
    protected IEnumerable<(string? Name, string Key, AccessPoint[] Aps)> ByDevice(string? common, string commonKey, IReadOnlyDictionary<string, string>? byAp, string byApKey)
    {
        string[] ids = [.. context.Site.Aps.Select(ap => ap.Id)];
        if (byAp?.Keys.FirstOrDefault(id => !ids.Contains(id, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw context.BadSetting($"{byApKey}.{unknown}", $"there is no AP {Spelling.Quote(unknown)}", Spelling.Suggest(unknown, ids, "APs"));
        string? OwnOf(AccessPoint ap) => byAp?.FirstOrDefault(entry => entry.Key.Equals(ap.Id, StringComparison.OrdinalIgnoreCase)).Value;
        return context.Site.Aps.GroupBy(ap => OwnOf(ap) ?? common).Select(aps => (aps.Key, OwnOf(aps.First()) is null ? commonKey : $"{byApKey}.{aps.First().Id}", aps.ToArray()));
    }
}
