using Microsoft.Extensions.Logging;

namespace DMimo.Host;

/// <summary>Passes on each distinct warning once, and stays bounded however damaged a recording is.</summary>
internal sealed partial class WarningLog(ILogger logger)
{
    private const int Most = 1000;

    private readonly List<string> _inOrder = [];
    private readonly HashSet<string> _seen = [];

    public IReadOnlyList<string> All
    {
        get
        {
            lock (_seen)
                return [.. _inOrder];
        }
    }

    public void Add(string message)
    {
        lock (_seen)
        {
            if (_seen.Count > Most || !_seen.Add(message))
                return;
            _inOrder.Add(_seen.Count > Most ? $"There are more than {Most} warnings; the rest are not shown." : message);
            try
            {
                Log(logger, _inOrder[^1]);
            }
            catch (Exception error) when (error.GetBaseException() is IOException)
            {
                // A log that cannot be written must not end the work. The summary still gets the warning.
            }
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Warning}")]
    private static partial void Log(ILogger logger, string warning);
}
