using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>The options of every command that reads a profile.</summary>
internal sealed class ProfileOptions
{
    private readonly Option<string> _profile = new("--profile") { Description = "The YAML profile.", HelpName = "FILE" };
    private readonly Option<string[]> _overrides;
    private readonly PluginOptions _plugins;

    public ProfileOptions(Command command, bool isRequired = true)
    {
        _profile.Required = isRequired;
        command.Add(_profile);
        _overrides = AddOverrides(command);
        _plugins = new(command);
    }

    public string? PathOf(ParseResult parsed) => parsed.GetValue(_profile);

    /// <summary>The profile, changed first by the command's own options and then by <c>--set</c>.</summary>
    public ProfileDraft Load(ParseResult parsed, Func<ProfileDraft, ProfileDraft>? change = null)
    {
        ProfileDraft draft = ProfileDraft.Load(parsed.GetRequiredValue(_profile), _plugins.Load(parsed));
        return Override(change?.Invoke(draft) ?? draft, parsed.GetValue(_overrides));
    }

    public static Option<string[]> AddOverrides(Command command) =>
        command.With(new Option<string[]>("--set") { Description = "Overrides a key of the profile, such as tracker.ues=1. May be repeated.", HelpName = "dotted.key=value" });

    public static ProfileDraft Override(ProfileDraft draft, string[]? assignments) =>
        (assignments ?? []).Aggregate(draft, (changed, assignment) => assignment.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? changed.With(key, value)
            : throw new InputException($"--set {assignment}", "this is not of the form key=value", "Write it like --set tracker.ues=1."));
}
