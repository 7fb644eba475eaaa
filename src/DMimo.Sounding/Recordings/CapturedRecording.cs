using DMimo.Formats.SigMf;
using static System.FormattableString;

namespace DMimo.Sounding;

/// <summary>What <c>dmimo capture</c> or the nodes of one campaign wrote, opened for replay.</summary>
internal sealed class CapturedRecording
{
    private readonly IReadOnlyList<SigMfRecording> _recordings;
    private readonly CampaignSteps? _campaign;

    private CapturedRecording(string path, IReadOnlyList<SigMfRecording> recordings)
    {
        (Path, _recordings) = (path, [.. recordings]);
        _campaign = recordings.All(CampaignSteps.IsOfNode) ? new(recordings) : null;
    }

    public string Path { get; }

    public DateTimeOffset? Start => _campaign?.Start ?? _recordings.Min(recording => recording.Captures[0].Time);

    /// <summary>The APs that it holds, as far as it knows them.</summary>
    public IReadOnlyList<AccessPoint> Aps => [.. _recordings.DistinctBy(IdOf).Select((recording, index) => new AccessPoint(index, IdOf(recording) ?? "", default) { Channel = (int)(ChannelOf(recording) ?? index) })];

    /// <summary>The carrier that its profile asked for.</summary>
    public double? ProfileCarrierHz => _recordings[0].Global.Section(CaptureKeys.Profile)?.Number("carrier_hz", 0, 1e12);

    /// <summary>The capture at a path, which may also be the output folder around it or a folder of nodes' folders, or null if something else is there.</summary>
    public static CapturedRecording? TryOpen(string path)
    {
        if (path.Length == 0)
            return null;
        string? place = PlaceIn(path);
        SigMfRecording[] recordings = place is null ? [.. OfNodesIn(path)] : [.. CapturesAt(place)];
        if (recordings.Length == 0)
            return null;
        return recordings.FirstOrDefault(recording => recording.Global.Count(CaptureKeys.Version) > CaptureKeys.CurrentVersion) is { } newer
            ? throw new InputException(newer.Name, $"this is a recording of version {newer.Global.Count(CaptureKeys.Version)}, and this dmimo reads version {CaptureKeys.CurrentVersion}", "Update dmimo.")
            : new(place ?? path, recordings);
    }

    /// <summary>The stream of each AP that has one, with a warning for whatever is missing or doubtful.</summary>
    public IReadOnlyList<RecordedStream> StreamsOf(Site site, bool isCalibration, WarningHandler warn)
    {
        // A calibration at another carrier is used as if it were at this one, which is the user's risk once they are told.
        double retuneHz = isCalibration ? site.CarrierHz - ProfileCarrierHz ?? 0 : 0;
        if (site.CarrierHz - ProfileCarrierHz is not (null or 0))
        {
            warn(
                "carrier-differs",
                Invariant($"{Path} was recorded with a carrier of {ProfileCarrierHz:0.###} Hz, and the profile has {site.CarrierHz:0.###} Hz. ")
                    + (isCalibration ? "The calibration is stale; record it again." : "The recorded carrier is used."));
        }

        _campaign?.WarnOfSeveral(Path, warn);

        // Where channels tell the APs apart they decide, so that a cable in the wrong socket can be corrected in the profile.
        bool byChannel = site.Aps.DistinctBy(ap => ap.Channel).Count() == site.Aps.Count && _recordings.DistinctBy(ChannelOf).Count() == _recordings.Count
            && site.Aps.All(ap => _recordings.Any(recording => ChannelOf(recording) == ap.Channel) || !_recordings.Any(recording => IdOf(recording) == ap.Id))
            && site.Aps.Count > 1 && _recordings.Count > 1;
        var streams = new List<RecordedStream>();
        foreach (AccessPoint ap in site.Aps)
        {
            SigMfRecording[] parts = [.. _recordings.Where(recording => byChannel ? ChannelOf(recording) == ap.Channel : IdOf(recording) == ap.Id)];
            if (parts.Length == 0 && !isCalibration)
                warn("ap-missing", $"{Path} has nothing of AP '{ap.Id}', which is left out.", ap);

            // A node that was restarted has left a recording for each time.
            long nextStep = 0;
            foreach (SigMfRecording own in _campaign is null ? parts.Take(1) : parts.OrderBy(part => part.Captures[0].Time))
            {
                List<RecordedSegment> segments = SegmentsOf(own, retuneHz, ap, warn);
                segments = _campaign?.Place(own, ap, segments, nextStep, warn) ?? segments;
                streams.Add(new(ap, [new(own, 0, own.RowBytes)], segments));
                nextStep = segments.LastOrDefault()?.EndSequence ?? nextStep;
            }
        }

        return streams.Any(stream => stream.Segments.Count > 0)
            ? streams
            : throw new InputException(Path, $"it holds no snapshot of the profile's APs; its own are {string.Join(", ", _recordings.Select(IdOf))}", "Use the profile that captured it.");
    }

    private static string? PlaceIn(string path) => new[] { path, System.IO.Path.Combine(path, CaptureKeys.FolderName) }.FirstOrDefault(SigMfFile.Recognises);

    private static IEnumerable<SigMfRecording> CapturesAt(string place) => SigMfFile.Open(place).Where(recording => recording.IsCaptured);

    private static IEnumerable<SigMfRecording> OfNodesIn(string folder) => Directory.Exists(folder)
        ? Directory.GetDirectories(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
            .Select(PlaceIn).OfType<string>().SelectMany(CapturesAt).Where(CampaignSteps.IsOfNode)
        : [];

    private static string? IdOf(SigMfRecording recording) => recording.Global.Text(CaptureKeys.Ap);

    private static long? ChannelOf(SigMfRecording recording) => recording.Global.Count(CaptureKeys.Channel, 0, int.MaxValue);

    private static List<RecordedSegment> SegmentsOf(SigMfRecording recording, double retuneHz, AccessPoint ap, WarningHandler warn)
    {
        MetaSection global = recording.Global;
        int samples = (int)(global.Count(CaptureKeys.SnapshotSamples, 1, SigMfLimits.SnapshotBytes / recording.RowBytes) ?? throw global.Missing(CaptureKeys.SnapshotSamples));
        double rateHz = global.Number(CaptureKeys.SnapshotRate, 1e-3, 1e9) ?? throw global.Missing(CaptureKeys.SnapshotRate);
        long vouched = global.Count(CaptureKeys.Snapshots) ?? throw global.Missing(CaptureKeys.Snapshots), usable = Math.Min(vouched, recording.SampleCount / samples);
        if (usable < vouched)
        {
            warn(
                "file-cut-short",
                $"{recording.Data.Name} is cut short: it holds {usable} of its {vouched} snapshots. Those are used.",
                ap);
        }
        else if (!global.Flag(CaptureKeys.Closed))
        {
            warn(
                "recording-not-closed",
                $"{recording.Name} was not closed, so its capture was killed or still runs. Its first {usable} snapshots are used.",
                ap);
        }

        var segments = new List<RecordedSegment>();
        foreach (SigMfCapture capture in recording.Captures)
        {
            long count = Math.Min(capture.SampleCount / samples, usable - capture.FirstSample / samples), earliest = segments.Count > 0 ? segments[^1].FirstSequence + segments[^1].Count : 0;
            if (count <= 0)
                continue;
            MetaSection meta = capture.Metadata ?? throw recording.Root.Error("captures", "the first samples belong to no capture");
            long sequence = meta.Count(CaptureKeys.Sequence, earliest, 1L << 48) ?? throw meta.Missing(CaptureKeys.Sequence);
            if (meta.Flag(CaptureKeys.Restarted))
            {
                warn(
                    "receiver-restarted",
                    Invariant($"{recording.Name}: the receiver of AP '{ap.Id}' restarted at {sequence / rateHz:0.###} s. Its phase may have changed, so its calibration may be stale."),
                    ap);
            }

            segments.Add(new(sequence, count, capture.FirstSample, samples, new()
            {
                DataType = recording.Type.Name,
                Channels = recording.Channels,
                SampleCount = samples,
                SampleRateHz = global.Number("core:sample_rate", 1, 1e12) ?? throw global.Missing("core:sample_rate"),
                CarrierHz = (capture.FrequencyHz ?? throw meta.Missing("core:frequency")) + retuneHz,
                SnapshotRateHz = rateHz,
            }));
        }

        if (recording.Root.Sections("annotations").Where(note => note.Count(CaptureKeys.Lost) > 0).ToArray() is [var first, ..] gaps)
        {
            warn(
                "snapshots-lost",
                Invariant($"{recording.Name}: AP '{ap.Id}' lacks {gaps.Sum(gap => gap.Count(CaptureKeys.Lost, 0, 1L << 40))} snapshots in {gaps.Length} gaps, the first at {first.Count(CaptureKeys.Sequence) / rateHz:0.###} s ({first.Text("core:comment")})."),
                ap);
        }

        return segments;
    }
}
