using System.Reflection;
using System.Runtime.Loader;

namespace DMimo.Host;

/// <summary>One plugin folder's own world. The contracts come from the host; everything else from the folder, if it is there.</summary>
internal sealed class PluginLoadContext(string assemblyPath) : AssemblyLoadContext(Path.GetFileNameWithoutExtension(assemblyPath))
{
    private static readonly string[] Contracts = ["DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "System.Composition.AttributedModel"];

    private readonly AssemblyDependencyResolver _resolver = new(assemblyPath);
    private readonly string _folder = Path.GetDirectoryName(assemblyPath)!;

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Contracts.Contains(assemblyName.Name))
            return Default.LoadFromAssemblyName(new(assemblyName.Name!));
        string path = _resolver.ResolveAssemblyToPath(assemblyName) ?? Path.Combine(_folder, assemblyName.Name + ".dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
