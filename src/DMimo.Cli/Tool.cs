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
        try
        {
            // Only a line that names no command of ours pays for loading the plugins here.
            if (!root.Subcommands.Any(command => command.Name == args.FirstOrDefault()) && args is not ["--version"])
                args = AddPluginCommands(root, args, terminal);
            ParseResult parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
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

    /// <summary>Returns the arguments in the order in which the parser needs them.</summary>
    private static string[] AddPluginCommands(Command root, string[] args, Terminal terminal)
    {
        var probe = new Command(root.Name) { TreatUnmatchedTokensAsErrors = false };
        var folders = new PluginOptions(probe);
        Option<string> profile = probe.AddText("--profile", "FILE", "");
        ParseResult parsed = probe.Parse(args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return args;
        PluginCatalogue plugins = folders.Load(parsed);
        if (parsed.GetValue(profile) is { } path && File.Exists(path))
            plugins = ProfileDraft.Load(path, plugins).Plugins;
        foreach (RunWarning warning in plugins.Warnings)
            terminal.Warn(warning);
        foreach (PluginInfo plugin in plugins.Of(Stage.Command))
        {
            if (root.Subcommands.Any(command => command.Name == plugin.Name))
                terminal.Warn("plugin-skipped", $"{plugin.Assembly.Location}: the command '{plugin.Name}' is skipped, since dmimo has its own.");
            else
                root.Add(new PluginCommand(plugin, terminal).Command);
        }

        // The folders may stand before the command, or beside --help alone.
        string? name = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        int at = Array.IndexOf(args, name);
        return name is null or ['-', ..] ? [.. parsed.UnmatchedTokens] : [name, .. args[..at], .. args[(at + 1)..]];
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
