namespace DMimo;

/// <summary>What the host finds in a plugin assembly. Derive from <see cref="Plugin{TStage, TSettings}"/>.</summary>
public abstract class Plugin
{
    private protected Plugin()
    {
    }

    internal abstract object CreateStage(object settings, StageContext context);
}

/// <summary>Makes the stages of one run. Calls come one at a time, so fields may hold what the APs' stages share.</summary>
/// <typeparam name="TStage">The stage interface, such as <see cref="ITracker"/>.</typeparam>
/// <typeparam name="TSettings">
/// The profile keys, as properties: <c>MaxDelayS</c> is <c>max_delay_s</c>. Initialisers give the defaults, <c>required</c> marks
/// a key without one, and <c>[Range]</c> and <c>[Description]</c> feed validation and help.
/// </typeparam>
public abstract class Plugin<TStage, TSettings> : Plugin
    where TStage : class
    where TSettings : class
{
    /// <summary>Makes the stage: once for each AP in a lane, else once. The host disposes of a stage that is disposable.</summary>
    public abstract TStage Create(TSettings settings, StageContext context);

    internal sealed override object CreateStage(object settings, StageContext context) => Create((TSettings)settings, context);
}

/// <summary>The settings of a plugin that has none.</summary>
public sealed class NoSettings;
