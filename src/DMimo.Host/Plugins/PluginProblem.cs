using System.Reflection;

namespace DMimo.Host;

/// <summary>Why a file or a plugin class was skipped.</summary>
/// <param name="Message">One sentence.</param>
/// <param name="IsExpected">True if it is worth telling only to someone who asks for a plugin that is not there.</param>
internal sealed record PluginProblem(string Message, bool IsExpected = false)
{
    public static PluginProblem Of(Type type, string reason) => new($"{type.Assembly.Location}: the plugin {type.Name} is skipped: {reason}.");

    // A program that uses the host as a library seldom starts with ASP.NET Core, and seldom wants the live view.
    public static PluginProblem Of(string path, Exception error) => error is FileNotFoundException { FileName: { } name } && name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
        ? new($"{path} is skipped: it needs a program with a FrameworkReference to Microsoft.AspNetCore.App.", IsExpected: true)
        : new($"{path} is skipped: {ReasonOf(error)}.");

    public static string ReasonOf(Exception error) => error switch
    {
        BadImageFormatException => "it is not a .NET assembly",
        FileNotFoundException { FileName: { } name } => $"it needs {name}, which is not in its folder",
        ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => ReasonOf(first),
        TargetInvocationException or TypeInitializationException when error.InnerException is { } inner => ReasonOf(inner),
        _ => error.Message.ReplaceLineEndings(" ").Trim().TrimEnd('.'),
    };
}
