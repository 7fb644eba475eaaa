namespace DMimo.Sounding;

/// <summary>
/// The channels that one process of the sounder writes, followed from second to second. A file is a fixed number of reads,
/// and an overflow uses up one however much was lost. So that file is short on all channels, and the later ones are full
/// but shifted. They are used only once their samples have proved where snapshots start.
/// </summary>
internal sealed class SounderProcess(AccessPoint[] aps, SounderFormat format, bool isCalibration, WarningHandler warn)
{
    private const string Cure = "Record again onto a faster disk, or at a lower snapshot rate.";

    // In noise the slots' start may take several seconds to prove. The longer it takes, the further the UE has gone.
    private const int MostProofSeconds = 5;

    // A shifted file begins and ends within a snapshot, and the ports' order is sought across two whole ones.
    private const int LeastProofSnapshots = 3;

    private readonly long _snapshotBytes = format.SnapshotBytes;
    private AlignmentSearch _search = new(format);
    private RecordedFile[] _trusted = [];
    private Doubt? _doubt;
    private long _skipBytes;
    private long _lateSnapshots;

    public AccessPoint[] Aps { get; private set; } = aps;

    /// <summary>Why its channels are no longer used, once they are not.</summary>
    public (string Path, string Problem, string Cure)? Stop { get; private set; }

    /// <summary>How many snapshots of a second may come only with the next second's file.</summary>
    public long LagSnapshots => Stop is null ? Math.Max(0, (_skipBytes > 0 ? 1 : 0) - _lateSnapshots) : 0;

    private string Who => $"AP {string.Join(", ", Aps.Select(ap => $"'{ap.Id}'"))}";

    private string WhoIs => $"{Who} {(Aps.Length > 1 ? "are" : "is")}";

    /// <summary>Hands some of its channels to a process of their own, which has the same past.</summary>
    public SounderProcess Split(AccessPoint[] others)
    {
        var other = (SounderProcess)MemberwiseClone();
        (other.Aps, other._search, Aps) = (others, _search.Copy(), [.. Aps.Except(others)]);
        return other;
    }

    /// <summary>The snapshots of a second in which the process lost nothing.</summary>
    public Stretch[] Continue(RecordedFile[] files)
    {
        RecordedFile[] whole = [.. files.Where(file => file.IsWhole)];
        if (!(_doubt is { } doubt ? whole.Length > 0 && Realign(whole, doubt) : SurvivedGap(whole)))
            return [];
        Stretch[] stretches = [.. files.Select(file => StretchOf(file, long.MaxValue))];
        _trusted = whole.Length > 0 ? whole : _trusted;
        return stretches;
    }

    /// <summary>The snapshots of a second that is short on all channels and not the last: none, but in a calibration.</summary>
    public Stretch[] Overflow(RecordedFile[] files)
    {
        RecordedFile[] longest = Longest(files);
        RecordedFile named = longest[0];
        bool isFirst = _doubt is null;
        Doubt doubt = _doubt ?? new(named.Path, Anchor(longest), 0);
        _doubt = doubt = doubt with { ShortfallBytes = doubt.ShortfallBytes + named.ShortfallBytes, WholeSince = [] };
        List<Probe> probes = _search.Walk(longest, _skipBytes);
        string cause = $"{named.Path} {named.Size}, and its process has no whole file for that second: the sounder overflowed.";
        if (!isCalibration)
        {
            warn(
                "overflow",
                $"{cause} {WhoIs} left out of that second. "
                    + "Later times are uncertain, since the files do not tell how much was lost.",
                Aps);
            return [];
        }

        bool hasMoved = probes.Any(probe => probe.HasMoved);
        long sound = isFirst && IsAnchorSound(doubt, hasMoved) ? SoundSnapshots(probes, named) : 0;
        warn(
            "overflow",
            $"{cause} Times do not matter in a calibration, so the {sound} snapshots that are shown to be aligned are used.",
            Aps);
        return [.. files.Select(file => StretchOf(file, sound))];
    }

    /// <summary>The snapshots of a last second that is short on all channels, as after a stop, an overflow or both.</summary>
    public Stretch[] End(RecordedFile[] files)
    {
        RecordedFile[] longest = Longest(files);
        RecordedFile named = longest[0];
        bool wasInDoubt = _doubt is not null;
        if (wasInDoubt && (named.Snapshots < LeastProofSnapshots || _search.ProveSlotStart(longest) is null))
        {
            warn(
                "overflow",
                $"{named.Path} is too short to find the alignment again after the overflow. {WhoIs} left out of that second.",
                Aps);
            return [];
        }

        if (_doubt is { } earlier && !Realign(longest, earlier))
            return [];

        // Live, a process that seemed to have ended may go on. One that was just realigned is anchored in these very files.
        _doubt = new(named.Path, wasInDoubt ? Anchoring.EarlierFile : Anchor(longest), named.ShortfallBytes);
        List<Probe> probes = _search.Walk(longest, _skipBytes);
        bool hasMoved = probes.Any(probe => probe.HasMoved);

        // A stop leaves any number of whole snapshots. An overflow takes one read, and may cut the one before it.
        bool hasSizeOfOverflow = named.ShortfallBytes < 2 * _snapshotBytes || files.All(file => file.SpareBytes > 0);
        if (!hasMoved && !hasSizeOfOverflow)
            return [.. files.Select(file => StretchOf(file, long.MaxValue))];

        long sound = _doubt.Anchor == Anchoring.None ? 0 : SoundSnapshots(probes, named);
        string cause = hasMoved
            ? "and its snapshots are shifted from some point on: the sounder overflowed"
            : named.SpareBytes > 0
                ? "so it is cut in the middle of a snapshot, as by an overflow"
                : "which an overflow would leave as well as a stop";
        if (!isCalibration || hasMoved || sound < named.Snapshots)
        {
            warn(
                "overflow",
                $"{named.Path} {named.Size}, {cause}. {(isCalibration ? "" : "Times in this last second are uncertain. ")}"
                    + $"Of {Who}, the first {sound} snapshots are shown to be aligned, and are used.",
                Aps);
        }

        return [.. files.Select(file => StretchOf(file, sound))];
    }

    private static RecordedFile[] Longest(RecordedFile[] files) => [.. files.GroupBy(file => file.Bytes).MaxBy(alike => alike.Key)!];

    private Anchoring Anchor(RecordedFile[] files)
    {
        if (_trusted is [var last, ..])
        {
            _search.Anchor(_trusted, _skipBytes + (WholeSnapshotsIn(last) - 1) * _snapshotBytes);
            return Anchoring.EarlierFile;
        }

        if (!_search.StartsWithSlot(files))
            return Anchoring.None;
        _search.Anchor(files, 0);
        return Anchoring.FirstSnapshot;
    }

    // A loss of whole slots before the very first snapshot would leave no trace, so that one needs an alibi.
    private bool IsAnchorSound(Doubt doubt, bool hasMoved)
    {
        if (doubt.Anchor != Anchoring.FirstSnapshot)
            return doubt.Anchor == Anchoring.EarlierFile;

        // The only overflow was seen to come later.
        bool isSingle = doubt.ShortfallBytes < 2 * _snapshotBytes;
        if (hasMoved)
            return isSingle;

        // Several overflows would not all have lost whole snapshots. A read that was cut late left most of its snapshot.
        return !isSingle || (doubt.ShortfallBytes > _snapshotBytes && 2 * doubt.ShortfallBytes <= 3 * _snapshotBytes);
    }

    // A probe vouches for the snapshots before its own, which may hold the start of a loss unless the file ends with it.
    private long SoundSnapshots(List<Probe> probes, RecordedFile file) =>
        probes.TakeWhile(probe => !probe.HasMoved).LastOrDefault(probe => probe.ShiftBytes == 0).Snapshot is var sound
        && sound > 0 && sound == WholeSnapshotsIn(file) - 1 && file.SpareBytes == 0
            ? sound + 1
            : sound;

    private bool Realign(RecordedFile[] files, Doubt doubt)
    {
        const string Shifted = "the overflow in it may have shifted the samples";
        const string Unproved = $"{Shifted}, and they do not prove where snapshots start in the later files";
        RecordedFile[] since = [.. doubt.WholeSince, .. files];
        if (_search.ProveSlotStart(since) is not { } slotStart)
        {
            if (since.DistinctBy(file => file.Second).Count() >= MostProofSeconds)
                return GiveUp(doubt.Path, since[0], Unproved);
            if (doubt.WholeSince.Length == 0)
            {
                warn(
                    "alignment-lost",
                    $"{doubt.Path}: {Shifted}, and one second does not prove where slots start. "
                        + $"{WhoIs} left out until more do. {Cure}",
                    Aps);
            }

            _doubt = doubt with { WholeSince = since };
            _search.Walk(files, _skipBytes);
            return false;
        }

        long? found = _search.ProveSnapshotStart(files, slotStart);
        if (found is null && doubt.Anchor != Anchoring.None)
            return GiveUp(doubt.Path, since[0], Unproved);
        long skipBytes = found ?? 0, lostBytes = Modulo(_skipBytes + doubt.ShortfallBytes - skipBytes, _snapshotBytes);
        if (!IsAnchorSound(doubt, hasMoved: lostBytes > 0))
        {
            return GiveUp(doubt.Path, since[0],
                $"{Shifted}, perhaps before the very first snapshot, so that none is known to have its ports in order",
                slotStart == 0 ? $"{Cure} To try the later files as they are, remove the short ones." : Cure);
        }

        if (skipBytes != _skipBytes)
        {
            // Times assume the least loss that fits: part or all of a snapshot, and a whole one for each further overflow.
            long leastLossBytes = (lostBytes > 0 ? lostBytes : _snapshotBytes)
                + Math.Max(0, doubt.ShortfallBytes / _snapshotBytes - 1) * _snapshotBytes;
            _lateSnapshots += (leastLossBytes - doubt.ShortfallBytes + skipBytes - _skipBytes) / _snapshotBytes;
        }

        string verdict = skipBytes == 0
            ? "it starts with a snapshot, so the alignment is intact"
            : $"its first whole snapshot starts at sample {skipBytes / SounderFormat.BytesPerSample}, "
                + "so the alignment is found again";
        warn("alignment-found", $"{files[0].Path}: the samples show that {verdict}. {WhoIs} used from there on.", Aps);
        (_skipBytes, _doubt) = (skipBytes, null);
        return true;
    }

    // Files that are not there may have been short.
    private bool SurvivedGap(RecordedFile[] files)
    {
        if (files is not [var first, ..] || first.Second == (_trusted is [var last, ..] ? last.Second + 1 : 0))
            return true;
        long slotBytes = format.SlotSamples * SounderFormat.BytesPerSample;
        return _search.ProveSlotStart(files) is not { } slotStart || slotStart == _skipBytes % slotBytes
            || GiveUp(first.Path, first, "its slots are shifted, as by an overflow in a second whose files are missing",
                $"Add the missing files. {Cure}");
    }

    private bool GiveUp(string path, RecordedFile firstUnused, string problem, string cure = Cure)
    {
        Stop = (path, problem, cure);
        warn(
            "alignment-lost",
            $"{path}: {problem}. Ranges and the order of the ports could be wrong, "
                + $"so {WhoIs} left out from {Path.GetFileName(firstUnused.Path)} on. {cure}",
            Aps);
        return false;
    }

    // The snapshots that end in a file, numbered from the start of the process. A shifted file completes the one before it.
    private Stretch StretchOf(RecordedFile file, long mostSnapshots)
    {
        long first = OpenUcsFiles.FirstSnapshotOf(file.Second, format.Samples.SnapshotRateHz) + _lateSnapshots;
        long count = Math.Min(mostSnapshots, WholeSnapshotsIn(file));
        RecordedFile? before = _trusted.FirstOrDefault(other => other.Ap == file.Ap && other.Second == file.Second - 1);
        return _skipBytes > 0 && count > 0 && before is not null
            ? new(file.Ap, first - 1, count + 1, file.Path, _skipBytes - _snapshotBytes, before.Path)
            : new(file.Ap, first, count, file.Path, _skipBytes);
    }

    private long WholeSnapshotsIn(RecordedFile file) => Math.Max(0, file.Bytes - _skipBytes) / _snapshotBytes;

    private static long Modulo(long value, long period) => (value % period + period) % period;

    private enum Anchoring
    {
        None,
        FirstSnapshot,
        EarlierFile,
    }

    /// <summary>The short files since the last trusted one: the first of them, and what they lack together.</summary>
    private sealed record Doubt(string Path, Anchoring Anchor, long ShortfallBytes)
    {
        /// <summary>The whole files after the latest of them.</summary>
        public RecordedFile[] WholeSince { get; init; } = [];
    }
}
