using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>Keeps the files of two runs from ever being mixed in the user's folder.</summary>
internal sealed class ResultFolder(string folder) : IDisposable
{
    // Lists the files that a run published, so that the next can remove those that it does not replace, and nothing else.
    private const string Manifest = ".dmimo-files";

    private readonly StagedFolder _staged = new(folder);

    public string Staging => _staged.Staging;

    /// <summary>Moves the results into place, and returns where they are.</summary>
    public string Publish(bool isComplete)
    {
        bool hasEarlier = Directory.EnumerateFileSystemEntries(Staging).Any(path => Path.Exists(Path.Combine(folder, Path.GetFileName(path))));
        string target = isComplete || !hasEarlier ? folder : Directory.CreateDirectory(Path.Combine(folder, "incomplete")).FullName;
        string[] names = [.. Directory.GetFiles(Staging).Select(Path.GetFileName).OfType<string>().Order(StringComparer.Ordinal)];
        string[] earlier = File.Exists(Path.Combine(target, Manifest)) ? File.ReadAllLines(Path.Combine(target, Manifest)) : [];
        File.WriteAllLines(Path.Combine(Staging, Manifest), names);

        // The summary goes first and comes last, so a folder that has one is whole.
        File.Delete(Path.Combine(target, ResultFiles.Summary));
        foreach (string stale in Directory.GetFiles(target).Where(path => earlier.Except(names).Contains(Path.GetFileName(path))))
            File.Delete(stale);
        _staged.MoveTo(target, name => name == ResultFiles.Summary ? 1 : 0);
        return target;
    }

    public void Dispose() => _staged.Dispose();
}
