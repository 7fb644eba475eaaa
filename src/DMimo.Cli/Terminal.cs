using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Spectre.Console;

namespace DMimo.Cli;

/// <summary>Results go to standard output; messages and progress go to standard error. Safe from any thread.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive) : ILogger, IDisposable
{
    private const int BarWidth = 30;

    private readonly Lock _lock = new();
    private readonly MessageLog _log = new(error);
    private readonly TimeSpan _progressInterval = TimeSpan.FromSeconds(isInteractive ? 0.1 : 2);
    private long _lastProgress = Stopwatch.GetTimestamp();
    private int _progressLength;

    public TextWriter Output => output;

    /// <inheritdoc cref="MessageLog.NeverWait"/>
    public void NeverWait() => _log.NeverWait();

    public void Say(string message)
    {
        lock (_lock)
        {
            EraseProgress();
            _log.Write(message, isLine: true);
        }
    }

    public void Warn(string code, string text, params IEnumerable<AccessPoint> aps) => Warn(new(code, text, aps));

    public void Warn(RunWarning warning)
    {
        // A text that is no closed sentence ends in keys or a command, which people and scripts copy to the end of the line.
        string gap = warning.Text.EndsWith('.') || warning.Text.EndsWith('?') ? " " : Environment.NewLine + "  ";
        Say($"warning: {warning.Text}{gap}[{warning.Code}]");
    }

    /// <summary>A bar on a terminal, and a line now and then in a log.</summary>
    public void Progress(string activity, double? share, long? steps = null)
    {
        lock (_lock)
        {
            if (Stopwatch.GetElapsedTime(_lastProgress) < _progressInterval || _log.IsBehind)
                return;
            _lastProgress = Stopwatch.GetTimestamp();
            int filled = (int)(BarWidth * Math.Clamp(share ?? 0, 0, 1));
            string bar = isInteractive && share is not null ? $" [{new string('#', filled)}{new string('.', BarWidth - filled)}]" : "";
            string line = $"{activity}{bar}{(share is null ? "" : $" {100 * share:F0} %")}{(steps is null ? "" : $", {steps} steps")}";
            _log.Write(isInteractive ? $"\r{line.PadRight(_progressLength)}" : line, isLine: !isInteractive);
            _progressLength = isInteractive ? line.Length : 0;
        }
    }

    /// <summary>Prints a table to standard output. Cells are text, never markup.</summary>
    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        lock (_lock)
            EraseProgress();
        Table table = new Table().Border(TableBorder.None).AddColumns([.. header.Select(name => new TableColumn(new Text(name)).PadRight(2))]);
        foreach (IEnumerable<string> row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors });
        console.Profile.Width = isInteractive && !Console.IsOutputRedirected && Console.WindowWidth > 40 ? Console.WindowWidth - 1 : 240;
        console.Write(table);
        foreach (string line in text.ToString().TrimEnd().Split('\n'))
            output.WriteLine(line.TrimEnd());
    }

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (logLevel >= LogLevel.Warning)
            Warn(eventId.Name!, formatter(state, exception));
        else if (logLevel == LogLevel.Information)
            Say(formatter(state, exception));
    }

    public void Dispose()
    {
        lock (_lock)
        {
            EraseProgress();
            _log.Dispose();
        }
    }

    private void EraseProgress()
    {
        if (_progressLength > 0)
            _log.Write($"\r{new string(' ', _progressLength)}\r", isLine: false);
        _progressLength = 0;
    }
}
