using System.Reflection;
using System.Runtime.InteropServices;

namespace DMimo.Sounding;

/// <summary>A system library that a radio plugin imports from, under whichever name this system gives it.</summary>
public sealed class NativeDependency
{
    private readonly nint _handle;
    private readonly InputException _missing;

    /// <summary>Looks for the library. Make only one for an assembly.</summary>
    /// <param name="importer">The assembly whose imports all come from the library.</param>
    /// <param name="variable">The environment variable that may give its path.</param>
    /// <param name="names">Its usual names.</param>
    /// <param name="cure">How to install it.</param>
    public NativeDependency(Assembly importer, string variable, string[] names, string cure)
    {
        names = Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? [path] : names;
        _handle = names.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0).FirstOrDefault(handle => handle != 0);
        _missing = new(names[0], "this library cannot be loaded", $"{cure} {variable} can give its path.");
        NativeLibrary.SetDllImportResolver(importer, (_, _, _) => _handle);
    }

    /// <summary>Call this before the first import, so that a user is told what to install.</summary>
    /// <exception cref="InputException">The library is not installed.</exception>
    public void Require()
    {
        if (_handle == 0)
            throw _missing;
    }
}
