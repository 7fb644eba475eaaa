namespace DMimo;

/// <summary>A command, whatever its settings class.</summary>
internal interface ICommandPlugin
{
    Task<int> RunAsync(object settings, CommandContext context, CancellationToken cancellationToken);
}

/// <summary>Adds a command to the tool, under the name of its <see cref="PluginAttribute"/>.</summary>
/// <typeparam name="TSettings">
/// Its options, declared as the keys of a stage are: <c>MaxDelayS</c> is <c>--max-delay-s</c>. Every command also has
/// <c>--profile</c>, <c>--set</c> and <c>--plugins</c>.
/// </typeparam>
public abstract class CommandPlugin<TSettings> : Plugin, ICommandPlugin
    where TSettings : class
{
    /// <summary>Does the work, and returns the exit status. An <see cref="InputException"/> gives its message and status 2.</summary>
    /// <param name="settings">The options.</param>
    /// <param name="context">The rest of the command line.</param>
    /// <param name="cancellationToken">Signals Ctrl-C.</param>
    public abstract Task<int> RunAsync(TSettings settings, CommandContext context, CancellationToken cancellationToken);

    Task<int> ICommandPlugin.RunAsync(object settings, CommandContext context, CancellationToken cancellationToken) =>
        RunAsync((TSettings)settings, context, cancellationToken);

    internal sealed override object CreateStage(object settings, StageContext context) =>
        throw new InvalidOperationException("A command is no stage of a run.");
}
