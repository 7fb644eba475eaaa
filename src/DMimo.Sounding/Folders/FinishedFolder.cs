using DMimo.Formats;

namespace DMimo.Sounding;

/// <summary>The files of a folder that the sounder has finished, and which of them are missing.</summary>
internal sealed record FinishedFolder(SounderFolder Folder, RecordedFile[] Files)
{
    public int FirstSecond { get; } = Files.Min(file => file.Second);

    public int LastSecond { get; } = Files.Max(file => file.Second);

    /// <summary>The second of the sounder's clock at which its first file begins.</summary>
    public long BeginSecond => Folder.StartSecond + FirstSecond;

    /// <summary>The second of the sounder's clock at which its last file ends.</summary>
    public long EndSecond => Folder.StartSecond + LastSecond + 1;

    /// <summary>The folders of a recording. The APs of one that is not there are left out, unless none is there.</summary>
    public static FinishedFolder[] AllOf(Recording recording, FolderPlan[] plans, SounderFormat[] formats, WarningHandler warn)
    {
        if (plans is [{ Name: "" } only])
            return [Read(new(recording.Path, only, 0), formats)];

        InputFile.InFolder(recording.Path, "the sounder's folders");
        (FolderPlan Plan, string? Path)[] located = [.. plans.Select(plan => (plan, Locate(recording.Path, plan)))];
        (FolderPlan Plan, string Path)[] found =
            [.. located.Where(entry => entry.Path is not null).Select(entry => (entry.Plan, entry.Path!))];
        foreach ((FolderPlan plan, _) in located.Where(entry => entry.Path is null))
        {
            string problem = plan.Name.Length > 0
                ? $"it has no folder {plan.Name}_<start second> or {plan.Name} with {OpenUcsFiles.Pattern} files for {plan.Who}"
                : $"it has no {OpenUcsFiles.Pattern} files of its own for {plan.Who}";
            const string Cure = "Name the folder that holds the folders of all processes, or correct source.folders.";
            if (found.Length == 0)
                throw new InputException(recording.Path, problem, Cure);
            warn("ap-missing", $"{recording.Path}: {problem}, so the others go on alone. {Cure}", plan.Aps);
        }

        if (found.GroupBy(entry => entry.Path).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            throw new InputException(one.Path, $"it is the folder of both '{one.Plan.Name}' and '{other.Plan.Name}'",
                "Give it one name in source.folders.");
        }

        long firstStart = found.Min(entry => SounderFolder.Parse(entry.Path)?.StartSecond) ?? 0;
        bool hasOwnTime = recording.IsCalibration || found.Length == 1;
        return
        [
            .. found.Select(entry => hasOwnTime
                    ? new(entry.Path, entry.Plan, 0)
                    : SounderFolder.Dated(entry.Path, entry.Plan, firstStart, warn))
                .Select(folder => Read(folder, formats)),
        ];
    }

    /// <summary>Names the files that are missing, given the seconds of the sounder's clock that all folders span.</summary>
    public void NoteMissingFiles(long originSecond, long endSecond, WarningHandler warn)
    {
        long zero = originSecond - Folder.StartSecond;
        if (zero > 0)
        {
            warn(
                "file-missing",
                $"{Folder.PathOf(Files[0].Ap.Channel, 0)} is missing on every channel: "
                    + $"the recording starts at second {zero}, and time counts from there.",
                Folder.Plan.Aps);
        }

        ILookup<int, long> present = Files.ToLookup(file => file.Ap.Index, file => (long)file.Second);
        foreach (AccessPoint ap in Folder.Aps)
        {
            long[] marks = [Math.Max(0, zero) - 1, .. present[ap.Index].Order(), LastSecond + 1L];
            foreach ((long before, long after) in marks.Zip(marks.Skip(1)).Where(pair => pair.Second - pair.First > 1))
            {
                string first = Folder.PathOf(ap.Channel, before + 1);
                string names = after - before == 2 ? $"{first} is" : $"{first} to {OpenUcsFiles.NameOf(ap.Channel, after - 1)} are";
                warn("file-missing", $"{names} missing. AP '{ap.Id}' is left out from {before + 1 - zero} s to {after - zero} s.", ap);
            }
        }

        if (BeginSecond - originSecond > SounderFolder.OrdinaryGapS || endSecond - EndSecond > SounderFolder.OrdinaryGapS)
        {
            warn(
                "file-missing",
                $"{Folder.Path} has files for {Folder.Plan.Who} only from {BeginSecond - originSecond} s "
                    + $"to {EndSecond - originSecond} s, of the recording's {endSecond - originSecond} s. "
                    + "If its process ran throughout, check the start second in its name.",
                Folder.Plan.Aps);
        }
    }

    private static string? Locate(string recording, FolderPlan plan)
    {
        if (OpenUcsFiles.In(plan.PathIn(recording)).Any())
            return plan.PathIn(recording);
        string[] started = plan.Name.Length > 0 ? [.. plan.StartedIn(recording).Where(folder => OpenUcsFiles.In(folder).Any())] : [];
        return started.Length > 1
            ? throw new InputException(recording, $"several folders fit '{plan.Name}': {string.Join(", ", started)}",
                "Put each campaign's folders in a folder of their own, and name that.")
            : started.FirstOrDefault();
    }

    private static FinishedFolder Read(SounderFolder folder, SounderFormat[] formats)
    {
        var found = InputFile.InFolder(folder.Path, $"the {OpenUcsFiles.Pattern} files")
            .Select(path => (Path: path, Name: OpenUcsFiles.Parse(Path.GetFileName(path))))
            .Where(file => file.Name is not null)
            .ToLookup(file => file.Name!.Value.Channel, file => (file.Path, file.Name!.Value.Second));
        if (found.Count == 0)
            throw new InputException(folder.Path, $"the folder has no {OpenUcsFiles.Pattern} files", CureForNoFiles(folder));

        RecordedFile[] files =
        [
            .. from ap in folder.Aps
               from file in found[ap.Channel]
               select RecordedFile.Measure(ap, file.Second, file.Path, formats[ap.Index]),
        ];
        var twins = files.GroupBy(file => (file.Ap.Index, file.Second)).FirstOrDefault(group => group.Count() > 1);
        if (twins?.ToArray() is [var one, var other, ..])
            throw new InputException(one.Path, $"{other.Path} is for the same channel and second", "Remove one of them.");
        if (files.Length > 0)
            return new(folder, files);
        string channels = string.Join(", ", found.Select(group => group.Key).Order());
        throw new InputException(folder.Path, $"the folder has only the channels {channels}, and no AP is on one of them",
            "Correct channel in the profile's aps.");
    }

    private static string CureForNoFiles(SounderFolder folder)
    {
        const string OrAll = " If they are of processes that ran together, give each AP its own in source.folders.";
        string[] inner = [.. folder.Plan.StartedIn(folder.Path).Where(path => OpenUcsFiles.In(path).Any())];
        return inner.Length > 0
            ? $"Name one of its folders: {string.Join(", ", inner)}.{(inner.Length > 1 ? OrAll : "")}"
            : "Name the folder that the sounder wrote.";
    }
}
