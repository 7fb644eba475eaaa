using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>Parses the command line, runs a command, and turns whatever went wrong into one message and an exit status.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Cancelled = 130;

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, bool isInteractive = false, CancellationToken cancellationToken = default)
    {
        using var terminal = new Terminal(output, error, isInteractive);
        var root = new Command("dmimo", "Finds and tracks radio transmitters from many antenna panels.") { new HelpOption(), new VersionOption() };
        IEnumerable<Type> commands = typeof(Tool).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ICommand)));
        foreach (Command command in commands.Select(type => ((ICommand)Activator.CreateInstance(type)!).Create(terminal)).OrderBy(command => command.Name))
            root.Add(command);
        ParseResult parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                string command = parsed.CommandResult.Command == root ? "dmimo" : $"dmimo {parsed.CommandResult.Command.Name}";
                throw new InputException(command, string.Join(" ", parsed.Errors.Select(problem => problem.Message)).TrimEnd('.'), $"See {command} --help.");
            }

            // A cancelled run still has to finish its files.
            var configuration = new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromMinutes(5) };
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            using IDisposable? hangUp = parsed.Action is AsynchronousCommandLineAction ? Signals.StopOnHangUp(stop) : null;
            return await parsed.InvokeAsync(configuration, stop.Token);
        }
        catch (Exception failure)
        {
            (string message, int status) = Explain(failure);
            terminal.Say(message);
            return status;
        }
    }

    private static (string Message, int Status) Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        InputException => ($"error: {failure.Message}", BadInput),
        OperationCanceledException => ("Cancelled.", Cancelled),
        IOException or UnauthorizedAccessException or PluginException { InnerException: IOException } => ($"error: {failure.Message}", Failure),
        PluginException => ($"error: {failure.Message}\n{failure.InnerException}", Failure),
        _ => ($"error: {failure}", Failure),
    };
}
