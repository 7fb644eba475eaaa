using System.Security.Cryptography;
using System.Text;

namespace DMimo.Distributed;

/// <summary>One recording of a batch.</summary>
/// <param name="Name">The name of its folder among the results.</param>
/// <param name="Recording">Its path as it was typed.</param>
/// <param name="TruthFile">What to score it against.</param>
internal sealed record BatchJob(string Name, string Recording, string? TruthFile)
{
    private const string NameMark = "{name}";
    private const string RecordingMark = "{recording}";

    /// <summary>A job for each distinct recording, in the order of their names. A name is as much of the path's end as tells it apart.</summary>
    public static IReadOnlyList<BatchJob> Of(IEnumerable<string> recordings, string? truth)
    {
        string[] paths = [.. recordings.Select(path => Path.Exists(path) ? path : throw new InputException(path, "there is no such recording", "Name the files or folders that the profile's source reads.")).DistinctBy(Full)];
        string[][] parts = [.. paths.Select(path => Full(path).Split([Path.DirectorySeparatorChar, ':'], StringSplitOptions.RemoveEmptyEntries))];
        int[] depths = [.. paths.Select(_ => 1)];
        string NameOf(int job) => string.Join('_', parts[job].TakeLast(depths[job]));
        bool IsTaken(IGrouping<string, int> named) => named.Count() > 1 || named.Key.Equals(BatchTable.FileName, StringComparison.OrdinalIgnoreCase) || named.Key.StartsWith('.');
        while (Enumerable.Range(0, paths.Length).GroupBy(NameOf, StringComparer.OrdinalIgnoreCase).Where(IsTaken).SelectMany(named => named).ToArray() is [var first, ..] clashing)
        {
            if (clashing.All(job => depths[job] >= parts[job].Length))
                throw new InputException(paths[first], $"its results cannot have the folder '{NameOf(first)}' to themselves", "Rename the recording.");
            Array.ForEach(clashing, job => depths[job]++);
        }

        string? TruthOf(int job) => truth?.Replace(NameMark, Path.GetFileNameWithoutExtension(Full(paths[job])), StringComparison.Ordinal).Replace(RecordingMark, Full(paths[job]), StringComparison.Ordinal);
        return [.. paths.Select((path, job) => new BatchJob(NameOf(job), path, TruthOf(job) is { } file ? Path.GetFullPath(file) : null)).OrderBy(job => job.Name, StringComparer.Ordinal)];
    }

    /// <summary>The size and the time of a file, or of each in a folder, which change when it does. Results inside the folder are left out.</summary>
    public static IEnumerable<string> StateOf(string path, string except)
    {
        string full = Full(path);
        bool hasResults = IsIn(except, full);
        IEnumerable<FileInfo> files = Directory.Exists(full) ? new DirectoryInfo(full).EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }) : [new(full)];
        return files.Where(file => file.Exists && !(hasResults && IsIn(file.FullName, except)))
            .Select(file => (file.FullName, Target: file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo is { Exists: true } target ? target : file))
            .Select(file => FormattableString.Invariant($"{file.FullName} {file.Target.Length} {file.Target.LastWriteTimeUtc.Ticks}")).Order(StringComparer.Ordinal);
    }

    public static string HashOf(IEnumerable<string> lines) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))), 0, 16);

    /// <summary>Whether a path is a folder itself, or inside it.</summary>
    public static bool IsIn(string path, string folder) => (Full(path) + Path.DirectorySeparatorChar).StartsWith(Full(folder) + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
}
