using System.Collections.Concurrent;

namespace DMimo.Host;

/// <summary>The plugins of one assembly, and why any were skipped.</summary>
internal sealed record PluginFile(IReadOnlyList<PluginInfo> Plugins, IReadOnlyList<PluginProblem> Problems)
{
    // Load contexts are never unloaded, so a program that starts many runs must not make one for each.
    private static readonly ConcurrentDictionary<(string Path, DateTime Written), Lazy<PluginFile>> Loaded = new();

    public static PluginFile Load(string path)
    {
        if (path != PluginFolder.AssemblyOf(Path.GetDirectoryName(path)!))
            return new([], [new($"{path} is skipped: each plugin needs a folder of its own name, Name/Name.dll.")]);
        if (!File.Exists(path))
            return new([], [new($"{Path.GetDirectoryName(path)} is skipped: it has no {Path.GetFileName(path)}.")]);
        return Loaded.GetOrAdd((path, File.GetLastWriteTimeUtc(path)), static file => new(() => Open(file.Path))).Value;
    }

    public static PluginFile Of(IEnumerable<Type> pluginTypes)
    {
        (List<PluginInfo> plugins, List<PluginProblem> problems) = ([], []);
        foreach (Type type in pluginTypes)
        {
            try
            {
                plugins.Add(PluginInfo.Of(type));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                problems.Add(PluginProblem.Of(type, PluginProblem.ReasonOf(error)));
            }
        }

        return new(plugins, problems);
    }

    private static PluginFile Open(string path)
    {
        try
        {
            Type[] types = [.. new PluginLoadContext(path).LoadPlugin().GetTypes().Where(type => type.IsDefined(typeof(PluginAttribute), inherit: false))];
            return types.Length > 0 ? Of(types) : throw new InvalidOperationException("it has no class with a [Plugin] attribute");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new([], [PluginProblem.Of(path, error)]);
        }
    }
}
