namespace DMimo.Sounding;

/// <summary>
/// Finds each process's folder once it has a file. The sounder names it after its start time, which a profile cannot know.
/// Older campaigns beside it are left alone.
/// </summary>
internal sealed class FolderFinder(string root, FolderPlan[] plans, SounderFormat[] formats, StageContext context)
{
    // A folder that is being written gains a file every second.
    private const double MostAgeS = 3;

    private readonly DateTimeOffset _start = context.Time.GetUtcNow();
    private readonly List<FolderPlan> _awaited = [.. plans];
    private readonly List<GrowingFolder> _found = [];
    private long? _originSecond;

    public IReadOnlyList<GrowingFolder> Found => _found;

    /// <summary>Looks for the folders that are still awaited. The earliest file of those found first is time zero.</summary>
    /// <param name="second">The second of the run that is being waited for.</param>
    public void Look(long second)
    {
        (FolderPlan Plan, string Path)[] located =
        [
            .. from plan in _awaited
               let path = Locate(plan)
               where path is not null
               select (plan, path),
        ];
        if (located.Length == 0)
            return;
        long othersStart = _found.FirstOrDefault()?.Folder.StartSecond
            ?? located.Min(entry => SounderFolder.Parse(entry.Path)?.StartSecond)
            ?? 0;
        SounderFolder[] folders =
        [
            .. located.Select(entry => plans.Length == 1
                ? new(entry.Path, entry.Plan, 0)
                : SounderFolder.Dated(entry.Path, entry.Plan, othersStart, context.Warn)),
        ];
        _originSecond ??= folders.Min(folder => folder.StartSecond + GrowingFolder.SecondsIn(folder.Path, folder.Aps).Min());
        foreach (SounderFolder folder in folders)
        {
            var growing = new GrowingFolder(folder, _originSecond.Value, formats, context);
            NoteOtherClock(growing);
            CatchUp(growing, second);
            _awaited.Remove(folder.Plan);
            _found.Add(growing);
        }
    }

    public void NoteAwaited()
    {
        foreach (FolderPlan plan in _awaited)
        {
            context.Warn(
                "ap-missing",
                $"{plan.PathIn(root)}: no folder of this name has files for {plan.Who} yet. "
                    + "Start its process, or correct source.folders.",
                plan.Aps);
        }
    }

    private string? Locate(FolderPlan plan) => plan.StartedIn(root)
        .Where(inner => Directory.GetLastWriteTimeUtc(inner) > _start.AddSeconds(-MostAgeS))
        .Where(inner => plan.Name.Length > 0 || !IsOfNamedPlan(inner))
        .OrderByDescending(Directory.GetLastWriteTimeUtc)
        .Prepend(plan.PathIn(root))
        .FirstOrDefault(path => GrowingFolder.SecondsIn(path, plan.Aps).Any());

    private bool IsOfNamedPlan(string path) =>
        plans.Any(plan => plan.Name.Length > 0 && plan.StartedIn(root).Append(plan.PathIn(root)).Contains(path));

    // Folders that are written side by side have their newest files at about the same second.
    private void NoteOtherClock(GrowingFolder folder)
    {
        if (_found.MaxBy(other => other.Seconds.DefaultIfEmpty().Max()) is not { } leader)
            return;
        long leadS = folder.Seconds.DefaultIfEmpty().Max() - leader.Seconds.DefaultIfEmpty().Max();
        if (Math.Abs(leadS) > SounderFolder.OrdinaryGapS)
        {
            context.Warn(
                "times-uncertain",
                $"By the start seconds in their names, the newest files of {folder.Folder.Path} "
                    + $"and {leader.Folder.Path} are {Math.Abs(leadS)} s apart. "
                    + "If both are being written, their times are wrong: give the processes the same clock.",
                folder.Folder.Aps);
        }
    }

    // Seconds that the run has passed cannot be delivered, but an overflow in them shifts all that follows.
    private void CatchUp(GrowingFolder folder, long second)
    {
        long[] passed = [.. folder.Seconds.Where(earlier => earlier < second).Distinct().Order()];
        foreach (long earlier in passed)
            folder.Judge(earlier, folder.Measure(earlier), isEndOfRun: false);
        if (passed.Length > 0)
        {
            context.Warn(
                "file-missing",
                $"{folder.Folder.Path} appeared only at {second} s. "
                    + "Its earlier seconds are not captured; replay the sounder's folders to use them.",
                folder.Folder.Aps);
        }
    }
}
