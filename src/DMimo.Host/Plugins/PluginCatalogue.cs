using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>The plugins that a profile can name, found with MEF. The built-in ones come through the same door as any other.</summary>
public sealed class PluginCatalogue
{
    private readonly Origins _origins;
    private readonly List<PluginInfo> _plugins = [];
    private readonly List<PluginProblem> _problems = [];

    private PluginCatalogue(Origins origins)
    {
        _origins = origins;
        string builtIn = Path.Combine(AppContext.BaseDirectory, "plugins");
        IEnumerable<string> folders = [.. IfPresent(builtIn), .. origins.Folders, .. IfPresent(origins.UserFolder)];
        foreach (PluginFile file in folders.SelectMany(PluginFolder.AssembliesIn).Distinct().Select(PluginFile.Load).Concat(origins.Types.Select(type => PluginFile.Of([type]))))
            Add(file);
    }

    /// <summary>Why some file or plugin was skipped, one sentence for each.</summary>
    public IReadOnlyList<string> Problems => [.. _problems.Where(problem => !problem.IsExpected).Select(problem => problem.Message)];

    /// <summary>The same as warnings.</summary>
    internal IEnumerable<RunWarning> Warnings => Problems.Select(problem => new RunWarning("plugin-skipped", problem));

    /// <summary>In the order of the stages, then by name.</summary>
    internal IEnumerable<PluginInfo> Plugins => Stage.All.SelectMany(Of);

    /// <summary>
    /// Loads the built-in plugins, then those of each folder, which holds a folder for each: <c>Name/Name.dll</c>.
    /// Of two with one name the first is kept. Loading runs a plugin's code with all the rights of this process.
    /// </summary>
    /// <exception cref="InputException">A folder does not exist.</exception>
    public static PluginCatalogue Load(params IEnumerable<string> folders) => new(new([.. folders], null, []));

    /// <summary>A copy that also has a plugin class of the calling program.</summary>
    /// <typeparam name="TPlugin">A class with a <see cref="PluginAttribute"/>.</typeparam>
    public PluginCatalogue With<TPlugin>()
        where TPlugin : Plugin => new(_origins with { Types = [.. _origins.Types, typeof(TPlugin)] });

    /// <summary>As <see cref="Load"/>, with a last folder that need not exist.</summary>
    internal static PluginCatalogue LoadWithUserFolder(IEnumerable<string> folders, string? userFolder) => new(new([.. folders], userFolder, []));

    /// <summary>A copy with a profile's folders, which rank below the given ones and above the user's.</summary>
    internal PluginCatalogue WithFolders(IReadOnlyList<string> folders) => folders.Count == 0 ? this : new(_origins with { Folders = [.. _origins.Folders, .. folders] });

    internal IEnumerable<PluginInfo> Of(Stage stage) => _plugins.Where(plugin => plugin.Stage == stage).OrderBy(plugin => plugin.Name, StringComparer.Ordinal);

    internal IReadOnlyList<string> NamesOf(Stage stage) => [.. Of(stage).Select(plugin => plugin.Name)];

    internal PluginInfo? TryFind(Stage stage, string? name) => _plugins.Find(plugin => plugin.Stage == stage && Mapping.Same(plugin.Name, name));

    // The plugin that is asked for may be one of those that were skipped, and no run will start that could warn of it.
    internal PluginInfo Find(Stage stage, string name, string place) => TryFind(stage, name) ?? throw new InputException(
        place,
        $"there is no {stage.Section} plugin {Spelling.Quote(name)}",
        string.Join(' ', [Spelling.Suggest(name, NamesOf(stage), "choices"), .. _problems.Select(problem => problem.Message)]));

    private static string[] IfPresent(string? folder) => Directory.Exists(folder) ? [folder] : [];

    private void Add(PluginFile file)
    {
        _problems.AddRange(file.Problems);
        foreach (PluginInfo plugin in file.Plugins)
        {
            if (TryFind(plugin.Stage, plugin.Name) is { } first)
                _problems.Add(PluginProblem.Of(plugin.Type, $"the {plugin.Stage.Section} name '{plugin.Name}' is already taken by {first.Assembly.Location}"));
            else
                _plugins.Add(plugin);
        }
    }

    private sealed record Origins(IReadOnlyList<string> Folders, string? UserFolder, IReadOnlyList<Type> Types);
}
