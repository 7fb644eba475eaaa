using Microsoft.Extensions.Logging;

namespace DMimo.Host;

/// <summary>Passes on each distinct warning once, and stays bounded however damaged a recording is.</summary>
/// <param name="logger">Gets the text as its message, and the code as the name of its event.</param>
internal sealed class WarningLog(ILogger logger)
{
    private const int Most = 1000;

    private readonly List<RunWarning> _inOrder = [];
    private readonly HashSet<string> _seen = [];

    /// <summary>Hears what the logger does.</summary>
    public Action<RunWarning> OnNew { get; set; } = _ => { };

    public IReadOnlyList<RunWarning> All
    {
        get
        {
            lock (_seen)
                return [.. _inOrder];
        }
    }

    public void Add(string code, string text, params IEnumerable<AccessPoint> aps) => Add(new(code, text, aps));

    public void Add(RunWarning warning)
    {
        lock (_seen)
        {
            if (_seen.Count > Most || !_seen.Add(warning.Text))
                return;
            if (_seen.Count > Most)
                warning = new("too-many-warnings", $"There are more than {Most} warnings; the rest are not shown.");
            _inOrder.Add(warning);
            OnNew(warning);
            try
            {
                KeyValuePair<string, object?>[] state = [new("Warning", warning.Text), new("{OriginalFormat}", "{Warning}")];
                logger.Log(LogLevel.Warning, new(0, warning.Code), state, null, (_, _) => warning.Text);
            }
            catch (Exception error) when (error.GetBaseException() is IOException)
            {
                // A log that cannot be written must not end the work. The summary still gets the warning.
            }
        }
    }
}
