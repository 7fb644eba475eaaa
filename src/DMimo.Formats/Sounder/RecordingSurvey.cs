namespace DMimo.Formats.Sounder;

internal sealed record RecordedFile(AccessPoint Ap, int Second, string Path, long Snapshots, long SpareBytes);

internal sealed record RecordedSecond(long FirstSequence, IReadOnlyList<RecordedFile> Files)
{
    public long Snapshots { get; } = Files.Max(file => file.Snapshots);
}

/// <summary>
/// Decides from the files' sizes which of them can be trusted. The sounder leaves a lost snapshot out without a mark, so no
/// time in a short file is certain; the next file starts on the second again.
/// </summary>
internal sealed class RecordingSurvey(Recording recording, SounderFormat[] formats, double snapshotRateHz, StageContext context)
{
    private const string SettingsCure = "Check slots, fft_size and snapshot_rate_hz in the profile's source section.";

    private readonly List<string> _warnings = [];

    public IReadOnlyList<RecordedSecond> UsableSeconds()
    {
        RecordedFile[] files = FindFiles();
        int first = files.Min(file => file.Second), last = files.Max(file => file.Second);
        if (!recording.IsCalibration)
        {
            RefuseSteadyMismatch(files, last);
            NoteMissingFiles(files, first, last);
        }

        var seconds = new List<RecordedSecond>();
        foreach (IGrouping<int, RecordedFile> second in files.GroupBy(file => file.Second).OrderBy(group => group.Key))
        {
            RecordedFile[] usable = [.. second.Where(file => IsUsable(file, [.. second], second.Key == last)).OrderBy(file => file.Ap.Index)];
            long sequence = recording.IsCalibration ? seconds.Sum(earlier => earlier.Snapshots) : FirstSnapshotOf(second.Key) - FirstSnapshotOf(first);
            if (usable.Length > 0)
                seconds.Add(new(sequence, usable));
        }

        if (seconds.Count == 0)
            throw new InputException(files[0].Path, $"no file of the recording is usable: this one {SizeOf(files[0])}", SettingsCure);
        _warnings.ForEach(context.Warn);
        return seconds;
    }

    /// <summary>The same verdict on one second, for a recording that is still being written.</summary>
    public RecordedSecond? Judge(RecordedFile[] files, int firstSecond, bool isLast)
    {
        RecordedFile[] usable = [.. files.Where(file => IsUsable(file, files, isLast))];
        _warnings.ForEach(context.Warn);
        _warnings.Clear();
        return usable.Length > 0 ? new(FirstSnapshotOf(files[0].Second) - FirstSnapshotOf(firstSecond), usable) : null;
    }

    public RecordedFile Measure(AccessPoint ap, int second, string path)
    {
        (long snapshots, long spare) = Math.DivRem(LengthOf(path), formats[ap.Index].SnapshotBytes);
        return new(ap, second, path, snapshots, spare);
    }

    public bool IsWhole(RecordedFile file) => file.Snapshots == SnapshotsIn(file.Second) && file.SpareBytes == 0;

    private RecordedFile[] FindFiles()
    {
        var found = InputFile.InFolder(recording.Path, $"the {OpenUcsFiles.Pattern} files")
            .Select(path => (Path: path, Name: OpenUcsFiles.Parse(Path.GetFileName(path))))
            .Where(file => file.Name is not null).Select(file => (file.Path, file.Name!.Value.Channel, file.Name.Value.Second)).ToLookup(file => file.Channel);
        if (found.Count == 0)
        {
            string[] inner = [.. Directory.EnumerateDirectories(recording.Path).Where(folder => Directory.EnumerateFiles(folder, "rx_ch*.dat", new EnumerationOptions()).Any()).Order(StringComparer.Ordinal)];
            throw new InputException(recording.Path, $"the folder has no {OpenUcsFiles.Pattern} files", inner.Length > 0 ? $"Name one of its folders: {string.Join(", ", inner)}." : "Name the folder that the sounder wrote.");
        }

        RecordedFile[] files = [.. context.Site.Aps.SelectMany(ap => found[ap.Channel].Select(file => Measure(ap, file.Second, file.Path)))];
        if (files.GroupBy(file => (file.Ap.Index, file.Second)).FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var one, var other, ..])
            throw new InputException(one.Path, $"{other.Path} is for the same channel and second", "Remove one of them.");
        return files.Length > 0
            ? files
            : throw new InputException(recording.Path, $"the folder has only the channels {string.Join(", ", found.Select(group => group.Key).Order())}, and no AP is on one of them", "Correct channel in the profile's aps.");
    }

    // A link's own length is that of the path in it.
    private static long LengthOf(string path) => (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file ? file.Length : 0;

    // Overflows are irregular. If every finished file is wrong in the same way, it is the profile that is wrong.
    private void RefuseSteadyMismatch(RecordedFile[] files, int last)
    {
        RecordedFile[] finished = [.. files.Where(file => file.Second != last)];
        if (finished.Length > 1 && !files.Any(IsWhole) && finished.DistinctBy(file => (file.Snapshots, file.SpareBytes)).Count() == 1)
            throw new InputException(finished[0].Path, $"like every other file, it {SizeOf(finished[0])}", SettingsCure);
    }

    private void NoteMissingFiles(RecordedFile[] files, int first, int last)
    {
        if (first > 0)
            _warnings.Add($"{PathOf(files[0].Ap, 0)} is missing on every channel: the recording starts at second {first}, and time counts from there.");
        ILookup<int, long> present = files.ToLookup(file => file.Ap.Index, file => (long)file.Second);
        foreach (AccessPoint ap in context.Site.Aps)
        {
            long[] marks = [first - 1L, .. present[ap.Index].Order(), last + 1L];
            foreach ((long before, long after) in marks.Zip(marks.Skip(1)).Where(pair => pair.Second - pair.First > 1))
            {
                string names = after - before == 2 ? $"{PathOf(ap, before + 1)} is" : $"{PathOf(ap, before + 1)} to {OpenUcsFiles.NameOf(ap.Channel, after - 1)} are";
                _warnings.Add($"{names} missing. AP '{ap.Id}' is left out from {before + 1 - first} s to {after - first} s.");
            }
        }
    }

    private bool IsUsable(RecordedFile file, RecordedFile[] peers, bool isLast)
    {
        if (IsWhole(file))
            return true;
        bool endsEarly = isLast && EndsWithItsPeers(file, peers);
        if (!endsEarly && !recording.IsCalibration)
        {
            _warnings.Add($"{file.Path} {SizeOf(file)}, so its times are uncertain. AP '{file.Ap.Id}' is left out of that second.");
            return false;
        }

        if (file.SpareBytes > 0)
            _warnings.Add($"{file.Path} is cut in the middle of a snapshot. Its {file.Snapshots} whole snapshots are used.");
        else if (!isLast && file.Snapshots < SnapshotsIn(file.Second))
            _warnings.Add($"{file.Path} {SizeOf(file)}. Times do not matter in a calibration, so they are used.");
        return file.Snapshots > 0;
    }

    // The sounder may be stopped between two channels of one snapshot. A file further behind, or behind on its own, lost some.
    private bool EndsWithItsPeers(RecordedFile file, RecordedFile[] peers)
    {
        long full = SnapshotsIn(file.Second), most = peers.Max(peer => peer.Snapshots <= full ? peer.Snapshots : 0);
        return file.Snapshots < full
            && (file.Snapshots == most || (file.Snapshots == most - 1 && most < full && 2 * peers.Count(peer => peer.Snapshots == file.Snapshots) > peers.Length));
    }

    private string SizeOf(RecordedFile file) =>
        $"holds {file.Snapshots} snapshots of {formats[file.Ap.Index].SnapshotBytes} bytes{(file.SpareBytes > 0 ? $" and {file.SpareBytes} bytes more" : "")}, where a second has {SnapshotsIn(file.Second)}";

    private long FirstSnapshotOf(long second) => OpenUcsFiles.FirstSnapshotOf(second, snapshotRateHz);

    private long SnapshotsIn(int second) => FirstSnapshotOf(second + 1L) - FirstSnapshotOf(second);

    private string PathOf(AccessPoint ap, long second) => Path.Combine(recording.Path, OpenUcsFiles.NameOf(ap.Channel, second));
}
