namespace DMimo.Host;

/// <summary>A plugin failed. The message names it and the step, and the inner exception is the plugin's own.</summary>
public sealed class PluginException : Exception
{
    internal PluginException(PluginInfo plugin, string when, Exception cause)
        : base($"The {plugin.Stage.Section} plugin '{plugin.Name}' failed {when}: {cause.Message}", cause)
    {
    }

    // HttpClient reports a time-out as a cancellation.
    internal static bool IsPluginFault(Exception error) => error is not (InputException or OperationCanceledException { InnerException: not TimeoutException } or PluginException);
}
