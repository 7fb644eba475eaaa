using System.Composition.Hosting;
using System.Reflection;
using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>The plugins that a profile can name, found with MEF. The built-in ones come through the same door as any other.</summary>
public sealed class PluginCatalogue
{
    private readonly List<PluginInfo> _plugins = [];
    private readonly List<string> _problems = [];

    private PluginCatalogue()
    {
    }

    /// <summary>Why some file or plugin was skipped, one sentence for each.</summary>
    public IReadOnlyList<string> Problems => _problems;

    internal IReadOnlyList<PluginInfo> Plugins => _plugins;

    /// <summary>Loads the built-in plugins, then those of each folder, which holds a folder for each: <c>Name/Name.dll</c>.</summary>
    /// <exception cref="InputException">A folder does not exist.</exception>
    public static PluginCatalogue Load(params IEnumerable<string> folders)
    {
        var catalogue = new PluginCatalogue();
        string builtIn = Path.Combine(AppContext.BaseDirectory, "plugins");
        foreach (string folder in (Directory.Exists(builtIn) ? folders.Prepend(builtIn) : folders).DistinctBy(folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))))
            catalogue.AddFolder(folder);
        return catalogue;
    }

    internal IReadOnlyList<string> NamesOf(Stage stage) => [.. _plugins.Where(plugin => plugin.Stage == stage).Select(plugin => plugin.Name).Order(StringComparer.Ordinal)];

    internal PluginInfo? TryFind(Stage stage, string? name) => _plugins.Find(plugin => plugin.Stage == stage && Mapping.Same(plugin.Name, name));

    internal PluginInfo Find(Stage stage, string name, string place) =>
        TryFind(stage, name) ?? throw new InputException(place, $"there is no {stage.Section} plugin {Spelling.Quote(name)}", Spelling.Suggest(name, NamesOf(stage), "choices"));

    /// <summary>Adds the plugins among some types of one assembly.</summary>
    internal void Add(IEnumerable<Type> types)
    {
        foreach (Type type in types.Where(type => type.IsDefined(typeof(PluginAttribute), inherit: false)))
            Skipping($"{type.Assembly.Location}: the plugin {type.Name}", () => Add(type));
    }

    private static string ReasonOf(Exception error) => error switch
    {
        BadImageFormatException => "it is not a .NET assembly",
        FileNotFoundException missing => $"it needs {missing.FileName}, which is not in its folder",
        ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => ReasonOf(first),
        TargetInvocationException or TypeInitializationException when error.InnerException is { } inner => ReasonOf(inner),
        _ => error.Message.Trim().TrimEnd('.'),
    };

    private void AddFolder(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException(folder, "there is no such plugin folder", "Name a folder that holds Name/Name.dll for each plugin.");
        string[] own = [.. Directory.GetDirectories(Path.GetFullPath(folder)).Order(StringComparer.Ordinal)];
        if (Directory.EnumerateFiles(folder, "*.dll").FirstOrDefault() is { } loose)
            _problems.Add($"{loose} is skipped: each plugin needs a folder of its own name, Name/Name.dll.");
        foreach (string path in own.Select(inner => Path.Combine(inner, Path.GetFileName(inner) + ".dll")))
            Skipping(path, () => AddAssembly(path));
    }

    private void AddAssembly(string path)
    {
        Assembly assembly = File.Exists(path) ? new PluginLoadContext(path).LoadFromAssemblyPath(path) : throw new InvalidOperationException("there is no such file");
        AssemblyName contracts = typeof(Plugin).Assembly.GetName();
        if (assembly.GetReferencedAssemblies().FirstOrDefault(name => name.Name == contracts.Name)?.Version is { } needed && needed > contracts.Version)
            throw new InvalidOperationException($"it was built for the newer contract {needed.ToString(3)}, and this dmimo has {contracts.Version!.ToString(3)}; update dmimo");
        int before = _plugins.Count + _problems.Count;
        Add(assembly.GetTypes());
        if (_plugins.Count + _problems.Count == before)
            throw new InvalidOperationException("it has no class with a [Plugin] attribute");
    }

    // A container for each part, so that one that cannot be composed does not take the others with it.
    private void Add(Type type)
    {
        PluginAttribute export = type.GetCustomAttribute<PluginAttribute>()!;
        Type? generic = type.BaseType;
        while (generic is not null && generic.BaseType != typeof(Plugin))
            generic = generic.BaseType;
        if (generic?.GenericTypeArguments is not [var stageType, var settingsType] || Stage.All.FirstOrDefault(stage => stage.Interface == stageType) is not { } stage)
            throw new InvalidOperationException("it does not derive from Plugin<TStage, TSettings> with one of the stage interfaces");
        if (TryFind(stage, export.Name) is { } first)
            throw new InvalidOperationException($"the {stage.Section} name '{export.Name}' is already taken by {first.Assembly.Location}");
        CompositionHost container = new ContainerConfiguration().WithPart(type).CreateContainer();
        container.GetExport<Plugin>();
        _plugins.Add(new(export.Name, export.Description, stage, settingsType, type.Assembly, container.GetExport<Plugin>));
    }

    private void Skipping(string what, Action load)
    {
        try
        {
            load();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _problems.Add($"{what} is skipped: {ReasonOf(error)}.");
        }
    }
}
