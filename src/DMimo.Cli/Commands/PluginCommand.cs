using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>A command that a plugin brings. Its options are its settings, and are checked as a profile's keys are.</summary>
internal sealed class PluginCommand
{
    private readonly PluginInfo _plugin;
    private readonly Terminal _terminal;
    private readonly Argument<string[]> _arguments = new("ARGUMENTS") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Dictionary<Setting, Option> _options;
    private readonly ProfileOptions _profile;

    public PluginCommand(PluginInfo plugin, Terminal terminal)
    {
        (_plugin, _terminal) = (plugin, terminal);
        _options = SettingHelp.Of(plugin.SettingsType).ToDictionary(help => help.Setting, OptionOf);
        Command = new(plugin.Name, plugin.Description) { _arguments };
        foreach (Option option in _options.Values)
            Command.Add(option);
        _profile = new(Command, isRequired: false);
        Command.SetAction(RunAsync);
    }

    public Command Command { get; }

    private static Option OptionOf(SettingHelp help)
    {
        string name = $"--{help.Key.Replace('_', '-')}";
        Option option = help.Setting.Type == typeof(bool) ? new Option<bool>(name) : new Option<string>(name) { HelpName = help.Values };
        option.Description = help.Default is null ? help.Description : $"{help.Description} [default: {help.DefaultText}]";
        option.Required = help.Setting.IsRequired;
        return option;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        string place = $"dmimo {_plugin.Name}";
        string[] arguments = parsed.GetValue(_arguments) ?? [];
        if (Array.Find(arguments, argument => argument.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            throw new InputException(place, $"there is no option {unknown}", $"See {place} --help.");
        Entry[] given = [.. _options.Where(option => parsed.GetResult(option.Value) is { Implicit: false })
            .Select(option => new Entry(option.Key.Key, option.Value.Name, ValueOf(option.Key, option.Value, parsed)))];
        object settings = new SettingsBinder().BindObject(_plugin.SettingsType, new Mapping(place, Environment.CurrentDirectory, given), "");

        var warnings = new WarningLog(_terminal);
        var profile = new Lazy<Profile>(() => _profile.PathOf(parsed) is null
            ? throw new InputException(place, "this command needs a profile", "Add --profile FILE.")
            : _profile.Load(parsed).Resolve());
        var stages = new Lazy<StageSet>(
            () => new(profile.Value, new(profile.Value.Site) { OnWarning = warnings.Add, Cancellation = cancellationToken }));
        var context = new CommandContext(arguments, _terminal.Output, warnings.Add, () => profile.Value.Site, () => stages.Value.Source.Stage)
        {
            ProfileFile = _profile.PathOf(parsed),
        };
        try
        {
            return await ((ICommandPlugin)_plugin.NewFactory()).RunAsync(settings, context, cancellationToken);
        }
        catch (Exception error) when (PluginException.IsPluginFault(error))
        {
            throw new PluginException(_plugin, "while it ran", error);
        }
        finally
        {
            if (stages.IsValueCreated)
                await stages.Value.DisposeAsync();
        }
    }

    // Text stays as it was typed. The rest is YAML, as after --set, and a list needs no brackets.
    private static Node ValueOf(Setting setting, Option option, ParseResult parsed)
    {
        string text = option is Option<bool> flag ? parsed.GetValue(flag).ToString() : parsed.GetValue((Option<string>)option) ?? "";
        if (SettingKinds.Of(setting.Type) is SettingKind.List or SettingKind.Vector && !text.TrimStart().StartsWith('['))
            text = $"[{text}]";
        return setting.Type == typeof(string)
            ? new Scalar(option.Name, Environment.CurrentDirectory, text)
            : YamlReader.Parse(text, _ => option.Name, Environment.CurrentDirectory);
    }
}
