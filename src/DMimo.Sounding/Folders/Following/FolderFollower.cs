namespace DMimo.Sounding;

/// <summary>
/// Follows the sounder's folders a second at a time. Only a file's final size shows whether its times can be trusted, so a second
/// is delivered when its files are whole or will grow no more, and is judged as in a replay.
/// </summary>
internal sealed class FolderFollower(string root, FolderPlan[] plans, SounderFormat[] formats, StageContext context) : IReceiver
{
    // A short file is final after this long without growth: soon if its channel has moved on, late if only others have.
    private const double SettleS = 0.25;
    private const double PatienceS = 3;

    // Files that were there already come at four times their pace, so that they do not swamp the processing.
    private const double LeastSpacingS = 0.25;

    private readonly FolderFinder _finder = new(root, plans, formats, context);
    private readonly StepSchedule _schedule = new(formats);
    private readonly BatchReader _reader = new(formats, context);
    private long _second;

    public string Name => root;

    public IReadOnlyList<AccessPoint> Aps => context.Site.Aps;

    public bool SharesNumbering => true;

    public TimeSpan StallTimeout => Timeout.InfiniteTimeSpan;

    public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
    {
        for (_finder.Look(_second); _finder.Found.Count == 0; _finder.Look(_second))
        {
            if (!Pause(0.05, cancellationToken))
                yield break;
        }

        for (bool isLast = false; !isLast;)
        {
            long begun = context.Time.GetTimestamp();
            (Dictionary<GrowingFolder, RecordedFile[]> files, isLast) = AwaitSecond(cancellationToken);
            long second = _second++;
            if (second == SounderFolder.OrdinaryGapS)
                _finder.NoteAwaited();
            foreach ((GrowingFolder folder, RecordedFile[] own) in files)
                _schedule.Add(folder.Judge(second, own, isLast));
            long firstOpen = isLast ? long.MaxValue : _finder.Found.Min(folder => folder.FirstOpenAfter(second));
            List<StepBatch> batches = _schedule.TakeBefore(firstOpen);
            if (batches.Count == 0)
                continue;
            foreach (RawSnapshot snapshot in _reader.Read(batches))
                yield return snapshot;
            bool isStopped = !Pause(LeastSpacingS - context.Time.GetElapsedTime(begun).TotalSeconds, cancellationToken);
            isLast |= isStopped && HasSecondsAfter(_second + 1);
        }
    }

    private bool Pause(double seconds, CancellationToken cancellationToken)
    {
        Task.WaitAny([Task.Delay(TimeSpan.FromSeconds(Math.Max(0, seconds)), context.Time, cancellationToken)], CancellationToken.None);
        return !cancellationToken.IsCancellationRequested;
    }

    // A folder that has yet to start says nothing of this second: its clock may be another.
    private bool HasSecondsAfter(long second) => _finder.Found
        .Where(folder => folder.HasStarted(second + SounderFolder.OrdinaryGapS))
        .Any(folder => folder.Seconds.Any(later => later > second));

    private (Dictionary<GrowingFolder, RecordedFile[]> Files, bool IsLast) AwaitSecond(CancellationToken cancellationToken)
    {
        RecordedFile[] before = [];
        long changed = context.Time.GetTimestamp();
        while (true)
        {
            _finder.Look(_second);

            // Sizes are measured after this, so those of a channel that has moved on are final.
            AccessPoint[] movedOn = [.. _finder.Found.SelectMany(folder => folder.ApsWithFile(_second + 1))];
            var files = _finder.Found
                .Where(folder => folder.HasStarted(_second))
                .ToDictionary(folder => folder, folder => folder.Measure(_second));
            RecordedFile[] now = [.. files.Values.SelectMany(own => own)];
            (before, changed) = (now, now.SequenceEqual(before) ? changed : context.Time.GetTimestamp());
            IEnumerable<AccessPoint> done = now.Where(file => file.IsWhole).Select(file => file.Ap);
            AccessPoint[] awaited = [.. files.Keys.SelectMany(folder => folder.Folder.Aps).Except(done)];
            if (awaited.Length == 0)
                return (files, false);
            bool IsGone(AccessPoint ap) => files.Keys.Any(folder => folder.IsGone(ap, _second));
            if (cancellationToken.IsCancellationRequested)
                return (files, movedOn.Length == 0);
            double quietS = context.Time.GetElapsedTime(changed).TotalSeconds;
            if (quietS > SettleS && movedOn.Length > 0 && awaited.All(ap => movedOn.Contains(ap) || IsGone(ap)))
                return (files, false);
            if (quietS > PatienceS && HasSecondsAfter(_second))
                return (files, false);
            Pause(quietS > PatienceS ? 0.2 : 0.02, cancellationToken);
        }
    }
}
