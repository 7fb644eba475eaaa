using System.Composition;
using System.Composition.Hosting;
using System.Reflection;

namespace DMimo.Host;

/// <summary>A plugin that was found. Each run gets its own factory, so that runs share nothing.</summary>
internal sealed record PluginInfo(string Name, string Description, Stage Stage, Type SettingsType, Type Type, Func<Plugin> Compose)
{
    private static readonly string[] CommonOptions = ["help", "plugins", "profile", "set"];

    public Assembly Assembly => Type.Assembly;

    public string Version => Assembly.GetName().Version?.ToString(3) ?? "0.0.0";

    /// <summary>Checks a plugin class and tries its constructor. What it throws has the reason as its message.</summary>
    public static PluginInfo Of(Type type)
    {
        PluginAttribute export = type.GetCustomAttribute<PluginAttribute>(inherit: false) ?? throw new InvalidOperationException("it has no [Plugin] attribute");
        Type? generic = type.BaseType;
        while (generic is not null && generic.BaseType != typeof(Plugin))
            generic = generic.BaseType;
        (Type? stageType, Type? settingsType) = generic?.GenericTypeArguments switch
        {
            [var ofCommand] => (Stage.Command.Interface, ofCommand),
            [var role, var ofStage] => (role, ofStage),
            _ => (null, null),
        };
        if (settingsType is null || Stage.All.Concat(Stage.Others).FirstOrDefault(stage => stage.Interface == stageType) is not { } stage)
            throw new InvalidOperationException("it does not derive from Plugin<TStage, TSettings> with one of the stage interfaces");
        if (stage == Stage.Transport && settingsType != typeof(TransportSettings))
            throw new InvalidOperationException($"the settings of a transport must be {nameof(TransportSettings)}");
        if (stage == Stage.Command && Setting.Of(settingsType).FirstOrDefault(setting => CommonOptions.Contains(setting.Key)) is { } taken)
            throw new InvalidOperationException($"it has a setting named {taken.Property.Name}, and every command has that option already");
        if (export.Name is not [_, ..] || !export.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.'))
            throw new InvalidOperationException($"its name '{export.Name}' is not made of letters, digits and hyphens");
        if (type.IsAbstract || type.ContainsGenericParameters || type.GetConstructor(Type.EmptyTypes) is null)
            throw new InvalidOperationException("it needs a public constructor without parameters");
        SettingKinds.Check(settingsType);
        try
        {
            (Activator.CreateInstance(type) as IDisposable)?.Dispose();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidOperationException($"its constructor failed: {PluginProblem.ReasonOf(error)}", error);
        }

        // A container for each part, and only for those that a run uses: composing all of them would slow every command's start.
        var parts = new Lazy<ExportFactory<Plugin>>(() => new ContainerConfiguration().WithPart(type).CreateContainer().GetExport<ExportFactory<Plugin>>());
        return new(export.Name, export.Description, stage, settingsType, type, () => parts.Value.CreateExport().Value);
    }

    public Plugin NewFactory()
    {
        try
        {
            return Compose();
        }
        catch (Exception error) when (PluginException.IsPluginFault(error))
        {
            throw new PluginException(this, "while it was composed", error);
        }
    }
}
