using DMimo.Sounding;

namespace DMimo.Studies.Inspection;

/// <summary>Describes a folder that the sounder wrote, or one that holds the folders of its processes.</summary>
internal static class OpenUcsInspection
{
    private const int MostListed = 16;

    public static Findings? TryOf(string folder)
    {
        var findings = new Findings("OpenUCS recording");
        if (OpenUcsFiles.In(folder).Any())
        {
            findings.Facts.AddRange(FactsOf(folder));
            RecordingInspection.AddSounder(findings, "openucs", null);
            return findings;
        }

        // Each machine's folder may lie in one of its own.
        var within = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 };
        string[] inner =
        [
            .. Directory.EnumerateDirectories(folder, "*", within)
                .Where(path => SounderFolder.Parse(path) is not null && OpenUcsFiles.In(path).Any())
                .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];
        if (inner.Length == 0)
            return null;
        foreach (string name in inner.Take(MostListed))
            findings.Facts.AddRange(FactsOf(Path.Combine(folder, name)).Select(fact => $"{name}: {fact}"));
        if (inner.Length > MostListed)
            findings.Facts.Add($"and {inner.Length - MostListed} more");
        RecordingInspection.AddSounder(findings, "openucs", null);
        findings.Profile.Add($"  folders: {Findings.Unknown}");
        IEnumerable<string> examples = inner.Select(name => name[..name.LastIndexOf('_')]).Distinct().Take(MostListed)
            .Select((stem, index) => $"p{OpenUcsFiles.ChannelsOfProcess * index + 1}: {Findings.Quoted(stem)}");
        findings.Doubts.Add("Which APs are in which folder, and whether the folders are of one campaign. Name every AP in folders, "
            + $"as in {{{string.Join(", ", examples)}}}.");
        return findings;
    }

    private static IEnumerable<string> FactsOf(string folder)
    {
        (int Channel, int Second)[] files = [.. OpenUcsFiles.In(folder)];
        int last = files.Max(file => file.Second);
        string channels = string.Join(", ", files.Select(file => file.Channel).Distinct().Order());
        yield return $"channels {channels}, seconds {files.Min(file => file.Second)} to {last}";

        (int Channel, int Second, long Bytes)[] sized =
        [
            .. from file in files
               let path = Path.Combine(folder, OpenUcsFiles.NameOf(file.Channel, file.Second))
               where File.Exists(path)
               select (file.Channel, file.Second, RecordedFile.LengthOf(path)),
        ];
        Dictionary<int, long> fullBytes = sized.GroupBy(file => file.Channel)
            .ToDictionary(own => own.Key, own => own.Max(file => file.Bytes));
        int[] shortSeconds =
        [
            .. sized.Where(file => file.Second != last)
                .GroupBy(file => (file.Second, file.Channel / OpenUcsFiles.ChannelsOfProcess))
                .Where(process => process.All(file => file.Bytes < fullBytes[file.Channel]))
                .Select(process => process.Key.Second).Distinct().Order(),
        ];
        if (shortSeconds.Length > 0)
        {
            yield return "short on all channels of a process, as after an overflow: second "
                + string.Join(", ", shortSeconds.Take(MostListed))
                + (shortSeconds.Length > MostListed ? " and more" : "");
        }
    }
}
