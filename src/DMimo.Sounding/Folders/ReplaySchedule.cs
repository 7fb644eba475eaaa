namespace DMimo.Sounding;

/// <summary>Judges all folders of a finished recording, and lays their usable snapshots on one time axis.</summary>
internal sealed class ReplaySchedule(Recording recording, FolderPlan[] plans, SounderFormat[] formats, StageContext context)
{
    private const string SettingsCure = "Check slots, fft_size and snapshot_rate_hz in the profile's source section.";

    // They are held back, since they would only bury the error if nothing is usable.
    private readonly List<RunWarning> _warnings = [];
    private readonly long[] _counts = new long[formats.Length];

    public List<StepBatch> UsableSteps(CancellationToken cancellationToken)
    {
        FinishedFolder[] folders = FinishedFolder.AllOf(recording, plans, formats, Hold);
        long origin = folders.Min(folder => folder.BeginSecond);
        if (!recording.IsCalibration)
        {
            RefuseSteadyMismatch(folders);
            RefuseOtherCampaigns(folders);
            Array.ForEach(folders, folder => folder.NoteMissingFiles(origin, folders.Max(other => other.EndSecond), Hold));
        }

        RecordingSurvey[] surveys =
        [
            .. folders.Select(folder => new RecordingSurvey(folder.Folder, origin, formats, recording.IsCalibration, Hold)),
        ];
        var seconds =
            from pair in folders.Zip(surveys)
            from files in pair.First.Files.GroupBy(file => file.Second)
            let own = (Survey: pair.Second, Files: files.ToArray(), IsLast: files.Key == pair.First.LastSecond)
            group own by files.Key - pair.Second.ZeroSecond into second
            orderby second.Key
            select second;
        var schedule = new StepSchedule(formats);
        var batches = new List<StepBatch>();
        foreach (var second in seconds)
        {
            cancellationToken.ThrowIfCancellationRequested();
            IEnumerable<Stretch> stretches = second.SelectMany(own => own.Survey.Judge(own.Files, own.IsLast));
            schedule.Add(recording.IsCalibration ? stretches.Select(EndToEnd) : stretches);
            if (!recording.IsCalibration)
                batches.AddRange(schedule.TakeBefore(surveys.Min(survey => survey.FirstOpenAfter(second.Key))));
        }

        batches.AddRange(schedule.TakeBefore(long.MaxValue));
        if (batches.Count == 0)
            throw surveys.FirstOrDefault(survey => survey.Failure is not null)?.Failure ?? NothingUsable(folders[0].Files[0]);
        _warnings.ForEach(context.Warn);
        return batches;
    }

    private static InputException NothingUsable(RecordedFile file) => new(
        file.Path,
        $"no file of the recording is usable: this one {file.Size}",
        SettingsCure + (file.IsShort ? " If they are right, the sounder overflowed or was stopped at once; record again." : ""));

    // Overflows are irregular. If every finished file is wrong in the same way, it is the profile that is wrong.
    private static void RefuseSteadyMismatch(FinishedFolder[] folders)
    {
        RecordedFile[] finished = [.. folders.SelectMany(folder => folder.Files.Where(file => file.Second != folder.LastSecond))];
        bool hasWhole = folders.Any(folder => folder.Files.Any(file => file.IsWhole));
        if (finished.Length > 1 && !hasWhole && finished.DistinctBy(file => (file.Snapshots, file.SpareBytes)).Count() == 1)
            throw new InputException(finished[0].Path, $"like every other file, it {finished[0].Size}", SettingsCure);
    }

    private static void RefuseOtherCampaigns(FinishedFolder[] folders)
    {
        FinishedFolder[] inOrder = [.. folders.OrderBy(folder => folder.BeginSecond)];
        FinishedFolder latest = inOrder[0];
        foreach (FinishedFolder folder in inOrder.Skip(1))
        {
            if (folder.BeginSecond >= latest.EndSecond && folder.Folder.ApartFrom(latest.Folder) is var (problem, cure))
                throw new InputException(folder.Folder.Path, problem, cure);
            latest = folder.EndSecond > latest.EndSecond ? folder : latest;
        }
    }

    private Stretch EndToEnd(Stretch stretch) =>
        stretch with { FirstSequence = (_counts[stretch.Ap.Index] += stretch.Snapshots) - stretch.Snapshots };

    private void Hold(string code, string text, params IEnumerable<AccessPoint> aps) => _warnings.Add(new(code, text, aps));
}
