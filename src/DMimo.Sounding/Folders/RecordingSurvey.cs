namespace DMimo.Sounding;

/// <summary>
/// Decides from the sizes of one folder's files, a second at a time, what befell them. Files that are short on all channels
/// of a process show an overflow or its end. One that is short alone was damaged later, and the next is sound again.
/// </summary>
internal sealed class RecordingSurvey
{
    private readonly SounderFolder _folder;
    private readonly double _rateHz;
    private readonly bool _isCalibration;
    private readonly WarningHandler _warn;
    private readonly List<SounderProcess> _processes;

    /// <param name="folder">The folder.</param>
    /// <param name="originSecond">The second of the sounder's clock at which the run's time starts.</param>
    /// <param name="formats">The format of each AP of the site.</param>
    /// <param name="isCalibration">Whether times do not matter.</param>
    /// <param name="warn">Tells the user.</param>
    public RecordingSurvey(SounderFolder folder, long originSecond, SounderFormat[] formats, bool isCalibration, WarningHandler warn)
    {
        (_folder, _rateHz, _isCalibration, _warn) = (folder, formats[0].Samples.SnapshotRateHz, isCalibration, warn);
        ZeroSecond = originSecond - folder.StartSecond;

        // More channels than a process writes were gathered from several, and numbered on.
        _processes =
        [
            .. folder.Aps.GroupBy(ap => (ap.Channel / OpenUcsFiles.ChannelsOfProcess, formats[ap.Index]))
                .Select(aps => new SounderProcess([.. aps], aps.Key.Item2, isCalibration, warn)),
        ];
    }

    /// <summary>The number that a file of this folder would have at the run's time zero.</summary>
    public long ZeroSecond { get; }

    /// <summary>Why a process is no longer used, if one is not.</summary>
    public InputException? Failure =>
        _processes.Select(process => process.Stop).FirstOrDefault(stop => stop is not null) is var (path, problem, cure)
            ? new(path, problem, cure)
            : null;

    /// <summary>The first step that files after this second of the run may still hold.</summary>
    public long FirstOpenAfter(long runSecond) =>
        FirstSnapshotOf(ZeroSecond + runSecond + 1) - FirstSnapshotOf(ZeroSecond) - _processes.Max(process => process.LagSnapshots);

    /// <summary>The snapshots that can be trusted among one second's files. Seconds must come in order.</summary>
    public List<Stretch> Judge(RecordedFile[] files, bool isLast)
    {
        if (!isLast)
            SplitProcesses(files);
        return
        [
            .. _processes.Where(process => process.Stop is null)
                .SelectMany(process => Judge(process, files, isLast))
                .Select(stretch => stretch with { FirstSequence = stretch.FirstSequence - FirstSnapshotOf(ZeroSecond) }),
        ];
    }

    private Stretch[] Judge(SounderProcess process, RecordedFile[] peers, bool isLast)
    {
        RecordedFile[] own = [.. peers.Where(file => process.Aps.Contains(file.Ap))];
        bool isShortOnAll = own.Length > 0 && own.All(file => file.IsShort) && !HasWholeUnusedChannel(own);
        if (isShortOnAll && !isLast)
            return process.Overflow(own);
        RecordedFile[] usable = [.. own.Where(file => IsUsable(file, peers, isLast))];
        if (isShortOnAll && usable.Length > 0 && usable.All(file => file.SpareBytes > 0))
            return process.End(usable);
        Stretch[] stretches = isShortOnAll && usable.Length > 0 ? process.End(usable) : process.Continue(usable);
        Array.ForEach(usable, file => NoteUsedPart(file, isLast));
        return stretches;
    }

    // Channels that are short by just as much share a process, even where their numbers do not say so.
    private void SplitProcesses(RecordedFile[] files)
    {
        AccessPoint[] alike =
        [
            .. files.Where(file => file.IsShort && file.Bytes > 0).GroupBy(file => file.Bytes)
                .Where(same => same.Count() > 1).SelectMany(same => same.Select(file => file.Ap)),
        ];
        foreach (SounderProcess process in _processes.ToArray())
        {
            if (process.Aps.Intersect(alike).ToArray() is [_, ..] struck
                && files.Any(file => file.IsWhole && process.Aps.Contains(file.Ap)))
            {
                _processes.Add(process.Split(struck));
            }
        }
    }

    // With one channel in use, only the process's other files can tell its overflow from damage.
    private bool HasWholeUnusedChannel(RecordedFile[] own) => own is [var file]
        && Enumerable.Range(file.Ap.Channel - file.Ap.Channel % OpenUcsFiles.ChannelsOfProcess, OpenUcsFiles.ChannelsOfProcess)
            .Except(_folder.Aps.Select(ap => ap.Channel))
            .Select(channel => _folder.PathOf(channel, file.Second))
            .Any(path => File.Exists(path) && RecordedFile.LengthOf(path) == file.Bytes + file.ShortfallBytes);

    private bool IsUsable(RecordedFile file, RecordedFile[] peers, bool isLast)
    {
        if (file.IsWhole || _isCalibration || (isLast && EndsWithItsPeers(file, peers)))
            return true;
        _warn(
            "times-uncertain",
            $"{file.Path} {file.Size}, so its times are uncertain. AP '{file.Ap.Id}' is left out of that second.",
            file.Ap);
        return false;
    }

    private void NoteUsedPart(RecordedFile file, bool isLast)
    {
        if (file.SpareBytes > 0)
        {
            _warn(
                "file-cut-short",
                $"{file.Path} is cut in the middle of a snapshot. Its {file.Snapshots} whole snapshots are used.",
                file.Ap);
        }
        else if (!isLast && file.IsShort)
        {
            _warn("file-cut-short", $"{file.Path} {file.Size}. Times do not matter in a calibration, so they are used.", file.Ap);
        }
    }

    // The sounder may be stopped between two channels of one snapshot. A file further behind, or behind on its own, lost some.
    private static bool EndsWithItsPeers(RecordedFile file, RecordedFile[] peers)
    {
        long full = file.FullSnapshots, most = peers.Max(peer => peer.Snapshots <= full ? peer.Snapshots : 0);
        return file.Snapshots < full
            && (file.Snapshots == most || (file.Snapshots == most - 1 && most < full && 2 * peers.Count(peer => peer.Snapshots == file.Snapshots) > peers.Length));
    }

    private long FirstSnapshotOf(long second) => OpenUcsFiles.FirstSnapshotOf(second, _rateHz);
}
