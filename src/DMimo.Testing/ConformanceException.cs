namespace DMimo.Testing;

/// <summary>A plugin broke a rule. The message names the plugin, the check and what it did.</summary>
public sealed class ConformanceException : Exception
{
    internal ConformanceException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}
