namespace DMimo.Host;

/// <summary>Where plugins lie: each as <c>Name/Name.dll</c>, with its own dependencies beside it.</summary>
internal static class PluginFolder
{
    /// <summary>The folder that the tool always looks in, or null for a user without a home.</summary>
    public static string? OfUser => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home ? Path.Combine(home, ".dmimo", "plugins") : null;

    /// <summary>The full path of each assembly that a folder of plugins, or one plugin's own folder, has or should have.</summary>
    public static IEnumerable<string> AssembliesIn(string folder)
    {
        const string Cure = "Name a folder that holds Name/Name.dll for each plugin.";
        if (!Directory.Exists(folder))
            throw new InputException(folder, File.Exists(folder) ? "this is a file, not a plugin folder" : "there is no such plugin folder", Cure);
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (File.Exists(AssemblyOf(full)))
            return [AssemblyOf(full)];
        try
        {
            // One loose assembly is enough to say that the layout is wrong.
            IEnumerable<string> own = Directory.GetDirectories(full).Where(inner => !Path.GetFileName(inner).StartsWith('.')).Select(AssemblyOf);
            return [.. Directory.GetFiles(full, "*.dll").Order(StringComparer.Ordinal).Take(1), .. own.Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, $"this plugin folder cannot be read ({error.Message.TrimEnd('.')})", Cure);
        }
    }

    public static string AssemblyOf(string ownFolder) => Path.Combine(ownFolder, Path.GetFileName(ownFolder) + ".dll");
}
