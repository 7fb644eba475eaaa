using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>The files that a command reads, under whatever name or link they were given.</summary>
internal sealed class InputFiles
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private readonly HashSet<string> _paths = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    /// <param name="paths">Files, or patterns of files. Anything else is passed over.</param>
    public InputFiles(params IEnumerable<string?> paths)
    {
        foreach (string path in paths.OfType<string>())
        {
            if (File.Exists(path))
                _paths.Add(RealPathOf(path));
            else if (FilePattern.IsPattern(path))
                _paths.UnionWith(FilePattern.Match(path).Select(file => RealPathOf(file.Path)));
        }
    }

    public bool Contains(string path) => _paths.Contains(RealPathOf(path));

    /// <summary>The full path with every link in it followed.</summary>
    public static string RealPathOf(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    private static string Follow(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        // A link's ".." leads up from where the link really is.
        string folder = Follow(parent, ref links);
        string entry = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        return new FileInfo(entry).LinkTarget is { } target && ++links <= MostLinks
            ? Follow(Path.Combine(folder, target), ref links)
            : entry;
    }
}
