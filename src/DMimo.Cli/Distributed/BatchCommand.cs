using System.CommandLine;
using DMimo.Distributed;
using DMimo.Host;
using Microsoft.Extensions.Logging;

namespace DMimo.Cli;

internal sealed class BatchCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recordings = new Argument<string[]>("RECORDING") { Description = "The folders or files. In --truth, {recording} stands for the path of each, and {name} for its bare name.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("batch", "Replays many recordings with one profile, alone or with other workers, and goes on where it was stopped.") { recordings };
        var tracking = new TrackingOptions(command);
        var server = new ServerOptions(command, isRequired: false);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            RunOptions options = tracking.RunOptionsOf(parsed);
            RunOptions OptionsOf(BatchJob job) => options with { Logger = new NamedLog(terminal, job.Name), OnProgress = (steps, share) => terminal.Progress(job.Name, share, steps) };
            var batch = new Batch(tracking.LoadProfile(parsed).Resolve(), BatchJob.Of(parsed.GetRequiredValue(recordings), options.TruthFile), options.OutputFolder!, OptionsOf, terminal.Say);
            BatchTable table = await batch.RunAsync(server.SettingsOf(parsed), terminal.Warn, cancellationToken);
            terminal.Table(table.Header, table.Cells);
            foreach (BatchRow row in table.Failed)
                terminal.Say($"error: {row.Job.Name}: {row.Record.Failure}");
            terminal.Say($"The table is {Path.GetFullPath(Path.Combine(options.OutputFolder!, BatchTable.FileName))}.");
            return table.Failed.Count == 0 ? Tool.Success : table.Failed.All(row => row.Record.IsInputFault) ? Tool.BadInput : Tool.Failure;
        });
        return command;
    }

    private sealed class NamedLog(Terminal terminal, string name) : ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            ((ILogger)terminal).Log(logLevel, eventId, state, exception, (_, _) => $"{name}: {formatter(state, exception)}");
    }
}
