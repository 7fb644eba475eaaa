using System.Reflection;
using System.Runtime.Loader;

namespace DMimo.Host;

/// <summary>One plugin folder's own world. The contracts come from the host; everything else from the folder, if it is there.</summary>
internal sealed class PluginLoadContext(string assemblyPath) : AssemblyLoadContext(Path.GetFileNameWithoutExtension(assemblyPath))
{
    private const string Attributes = "System.Composition.AttributedModel";

    private static readonly string[] Contracts =
        ["DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Sounding", "DMimo.Reporting", "DMimo.Host"];

    private readonly AssemblyDependencyResolver _resolver = new(assemblyPath);
    private readonly string _folder = Path.GetDirectoryName(assemblyPath)!;

    /// <summary>Loads the plugin and all that it needs, so that a missing file shows now and not in the middle of a run.</summary>
    public Assembly LoadPlugin()
    {
        Assembly plugin = LoadFromAssemblyPath(assemblyPath);
        AssemblyName[] references = plugin.GetReferencedAssemblies();
        Version ours = typeof(Plugin).Assembly.GetName().Version!;
        if (references.Where(name => Contracts.Contains(name.Name)).Max(name => name.Version) is { } needed && needed > ours)
            throw new InvalidOperationException($"it was built for the newer contract {needed.ToString(3)}, and this dmimo has {ours.ToString(3)}; update dmimo");
        if (Array.Find(references, name => name.Name == "System.Runtime")?.Version?.Major is { } runtime && runtime > Environment.Version.Major)
            throw new InvalidOperationException($"it was built for .NET {runtime}, and this dmimo runs on .NET {Environment.Version.Major}");

        // Libraries often refer to others that are optional, so of theirs only those count that the plugin's build listed.
        string manifest = Path.ChangeExtension(assemblyPath, ".deps.json");
        var listed = new Lazy<string>(() => File.Exists(manifest) ? File.ReadAllText(manifest) : "");
        bool IsListed(AssemblyName name) => listed.Value.Contains($"/{name.Name}.dll\"", StringComparison.Ordinal) || listed.Value.Contains($"\"{name.Name}.dll\"", StringComparison.Ordinal);
        var pending = new Queue<AssemblyName>(references);
        var seen = new HashSet<Assembly> { plugin };
        while (pending.TryDequeue(out AssemblyName? name))
        {
            Assembly library = LoadDependency(name);
            foreach (AssemblyName next in GetLoadContext(library) == this && seen.Add(library) ? library.GetReferencedAssemblies().Where(IsListed) : [])
                pending.Enqueue(next);
        }

        return plugin;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Contracts.Contains(assemblyName.Name) || assemblyName.Name == Attributes)
            return GetLoadContext(typeof(Plugin).Assembly)!.LoadFromAssemblyName(new(assemblyName.Name!));
        string path = _resolver.ResolveAssemblyToPath(assemblyName) ?? Path.Combine(_folder, assemblyName.Name + ".dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private Assembly LoadDependency(AssemblyName name)
    {
        try
        {
            return LoadFromAssemblyName(name);
        }
        catch (FileNotFoundException error)
        {
            throw new FileNotFoundException(error.Message, $"{name.Name} {name.Version}", error);
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            throw new InvalidOperationException($"it needs {name.Name} {name.Version}, and the file of that name is damaged or of another version", error);
        }
    }
}
