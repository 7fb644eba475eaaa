using DMimo.Formats.Text;

namespace DMimo.Sounding;

/// <summary>APs whose files share a folder, and what the profile calls it. An empty name is the recording's own folder.</summary>
internal sealed record FolderPlan(string Name, AccessPoint[] Aps)
{
    public string Who => $"AP {string.Join(", ", Aps.Select(ap => $"'{ap.Id}'"))}";

    public static FolderPlan[] ForSite(IReadOnlyDictionary<string, string>? folders, StageContext context)
    {
        string[] ids = [.. context.Site.Aps.Select(ap => ap.Id)];
        foreach ((string id, string name) in folders ?? new Dictionary<string, string>())
        {
            if (!ids.Contains(id, StringComparer.OrdinalIgnoreCase))
                throw context.BadSetting($"folders.{id}", $"there is no AP {Spelling.Quote(id)}", Spelling.Suggest(id, ids, "APs"));

            // A path that leads out would give the calibration the measurement's files.
            if (Path.IsPathRooted(name) || name.Split('/', '\\').Contains("..") || name.Contains('\0', StringComparison.Ordinal))
            {
                throw context.BadSetting($"folders.{id}", $"{Spelling.Quote(name)} does not lie within the recording",
                    "Give the folder's name alone. If it lies elsewhere, put a link to it in the recording's folder.");
            }
        }

        string NameOf(AccessPoint ap) => string.Join('/',
            (folders?.GetValueOrDefault(ap.Id) ?? "").Split('/', '\\').Where(part => part is not ("" or ".")));
        return [.. context.Site.Aps.GroupBy(NameOf).Select(aps => new FolderPlan(aps.Key, [.. aps]))];
    }

    /// <summary>The folder that a simulated process writes. All of them start at second 0.</summary>
    public string SimulatedIn(string recording) => Name.Length > 0 ? Path.Combine(recording, $"{Name}_0") : recording;

    /// <summary>The folder of just this name.</summary>
    public string PathIn(string recording) => Path.Combine(recording, Name);

    /// <summary>The folders that the sounder may have made for it: its name with a start second, or any within it.</summary>
    public IEnumerable<string> StartedIn(string recording)
    {
        string path = PathIn(recording), stem = Path.GetFileName(path);
        IEnumerable<string> beside = Name.Length == 0 ? [] : FoldersIn(Path.GetDirectoryName(path)!)
            .Where(folder => SounderFolder.Parse(folder)?.Name == stem);
        return beside.Concat(FoldersIn(path));
    }

    private static string[] FoldersIn(string path) => Directory.Exists(path)
        ? [.. Directory.EnumerateDirectories(path, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)]
        : [];
}
