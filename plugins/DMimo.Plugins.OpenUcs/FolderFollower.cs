using DMimo.Formats.Sounder;

namespace DMimo.Plugins.OpenUcs;

/// <summary>
/// Follows the sounder's folder a second at a time. Only a file's final size shows whether its times can be trusted, so a second
/// is delivered when its files are whole or will grow no more, and is judged as in a replay.
/// </summary>
internal sealed class FolderFollower(string folder, SounderFormat[] formats, StageContext context) : IReceiver
{
    // A short file is final after this long without growth: soon if its channel has moved on, late if only others have.
    private const double SettleS = 0.25;
    private const double PatienceS = 3;

    // Files that were there already come at four times their pace, so that they do not swamp the processing.
    private const double LeastSpacingS = 0.25;

    private readonly double _rateHz = formats[0].Samples.SnapshotRateHz;
    private readonly RecordingSurvey _survey = new(new(folder), formats, formats[0].Samples.SnapshotRateHz, context);
    private readonly DateTimeOffset _start = context.Time.GetUtcNow();
    private readonly bool[] _wasMissing = new bool[formats.Length];
    private string? _found;
    private int _firstSecond;
    private int _second;

    public string Name => folder;

    public IReadOnlyList<AccessPoint> Aps => context.Site.Aps;

    public bool SharesNumbering => true;

    public TimeSpan StallTimeout => Timeout.InfiniteTimeSpan;

    public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
    {
        while (_found is null && !FindFirstFile())
        {
            if (!Pause(0.05, cancellationToken))
                yield break;
        }

        for (bool isLast = false; !isLast;)
        {
            long begun = context.Time.GetTimestamp();
            (RecordedFile[] files, isLast) = AwaitSecond(cancellationToken);
            NoteMissing(files, isLast);
            _second++;
            if (_survey.Judge(files, _firstSecond, isLast) is not { } second)
                continue;
            foreach (RawSnapshot snapshot in Read(second))
                yield return snapshot;
            isLast |= !Pause(LeastSpacingS - context.Time.GetElapsedTime(begun).TotalSeconds, cancellationToken) && SecondsIn(_found!).Any(later => later > _second + 1);
        }
    }

    private bool Pause(double seconds, CancellationToken cancellationToken)
    {
        Task.WaitAny([Task.Delay(TimeSpan.FromSeconds(Math.Max(0, seconds)), context.Time, cancellationToken)], CancellationToken.None);
        return !cancellationToken.IsCancellationRequested;
    }

    private IEnumerable<int> SecondsIn(string path) => Directory.EnumerateFiles(path, "rx_ch*.dat", new EnumerationOptions()).Select(file => OpenUcsFiles.Parse(Path.GetFileName(file)))
        .Where(name => Aps.Any(ap => ap.Channel == name?.Channel)).Select(name => name!.Value.Second);

    // The sounder names its folder after its start time, which a profile cannot know. Older campaigns beside it are left alone.
    private bool FindFirstFile()
    {
        if (!Directory.Exists(folder))
            return false;
        IEnumerable<string> recent = Directory.EnumerateDirectories(folder, "*", new EnumerationOptions())
            .Where(inner => Directory.GetLastWriteTimeUtc(inner) > _start.AddSeconds(-PatienceS)).OrderByDescending(Directory.GetLastWriteTimeUtc);
        _found = recent.Prepend(folder).FirstOrDefault(path => SecondsIn(path).Any());
        _second = _firstSecond = _found is null ? 0 : SecondsIn(_found).Min();
        return _found is not null;
    }

    private string PathOf(AccessPoint ap, int second) => Path.Combine(_found!, OpenUcsFiles.NameOf(ap.Channel, second));

    private (RecordedFile[] Files, bool IsLast) AwaitSecond(CancellationToken cancellationToken)
    {
        RecordedFile[] files = [];
        long changed = context.Time.GetTimestamp();
        while (true)
        {
            RecordedFile[] now = [.. Aps.Where(ap => File.Exists(PathOf(ap, _second))).Select(ap => _survey.Measure(ap, _second, PathOf(ap, _second)))];
            (files, changed) = (now, now.SequenceEqual(files) ? changed : context.Time.GetTimestamp());
            AccessPoint[] awaited = [.. Aps.Except(files.Where(_survey.IsWhole).Select(file => file.Ap))];
            if (awaited.Length == 0)
                return (files, false);
            bool HasMovedOn(AccessPoint ap) => File.Exists(PathOf(ap, _second + 1));
            bool IsGone(AccessPoint ap) => _wasMissing[ap.Index] && !files.Any(file => file.Ap == ap);
            if (cancellationToken.IsCancellationRequested)
                return (files, !Aps.Any(HasMovedOn));
            double quietS = context.Time.GetElapsedTime(changed).TotalSeconds;
            if (quietS > SettleS && Aps.Any(HasMovedOn) && awaited.All(ap => HasMovedOn(ap) || IsGone(ap)))
                return (files, false);
            if (quietS > PatienceS && SecondsIn(_found!).Any(second => second > _second))
                return (files, false);
            Pause(quietS > PatienceS ? 0.2 : 0.02, cancellationToken);
        }
    }

    private void NoteMissing(RecordedFile[] files, bool isLast)
    {
        foreach (AccessPoint ap in Aps)
        {
            bool isMissing = !files.Any(file => file.Ap == ap);
            if (isMissing && !_wasMissing[ap.Index] && !isLast)
                context.Warn($"{PathOf(ap, _second)} is missing. AP '{ap.Id}' is left out from {_second - _firstSecond} s until it has a file again.");
            _wasMissing[ap.Index] = isMissing;
        }
    }

    private IEnumerable<RawSnapshot> Read(RecordedSecond second)
    {
        var open = new List<(RecordedFile File, FileStream Stream)>();
        try
        {
            foreach (RecordedFile file in second.Files)
            {
                try
                {
                    open.Add((file, new(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)));
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    context.Warn($"{file.Path} cannot be read ({error.Message.TrimEnd('.')}). AP '{file.Ap.Id}' is left out of that second.");
                }
            }

            DateTimeOffset end = second.Files.Max(file => File.GetLastWriteTimeUtc(file.Path));
            byte[] buffer = new byte[formats.Max(format => format.SnapshotBytes)];
            for (long within = 0; within < second.Snapshots; within++)
            {
                foreach ((RecordedFile file, FileStream stream) in open.Where(entry => within < entry.File.Snapshots))
                {
                    SounderFormat format = formats[file.Ap.Index];
                    stream.ReadExactly(buffer, 0, format.SnapshotBytes);
                    double ageS = Math.Max(0, (context.Time.GetUtcNow() - end).TotalSeconds) + (second.Snapshots - 1 - within) / _rateHz;
                    yield return new(file.Ap, second.FirstSequence + within, format.Samples, buffer.AsMemory(0, format.SnapshotBytes)) { Age = TimeSpan.FromSeconds(ageS), LossBefore = "a short or missing file" };
                }
            }
        }
        finally
        {
            open.ForEach(entry => entry.Stream.Dispose());
        }
    }
}
