using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>The options that say what is compared: every profile with every combination of the varied values.</summary>
internal sealed class VariantOptions(Command command)
{
    private readonly Option<string[]> _profiles = command.With(new Option<string[]>("--profile") { Description = "A YAML profile. May be repeated.", HelpName = "FILE", Required = true });
    private readonly Option<string[]> _varied = command.With(new Option<string[]>("--vary")
    {
        Description = "Tries each plugin of a stage or value of a key, such as tracker=gm-phd,kalman. May be repeated, for all combinations.",
        HelpName = "key=a,b",
    });

    private readonly Option<string[]> _overrides = ProfileOptions.AddOverrides(command);
    private readonly PluginOptions _plugins = new(command);

    public IReadOnlyList<Variant> Load(ParseResult parsed)
    {
        PluginCatalogue plugins = _plugins.Load(parsed);
        string[] files = parsed.GetRequiredValue(_profiles), varied = parsed.GetValue(_varied) ?? [];
        IEnumerable<Variant> variants = files.Select(file =>
            new Variant(files.Length == 1 && varied.Length > 0 ? "" : file, ProfileOptions.Override(ProfileDraft.Load(file, plugins), parsed.GetValue(_overrides))));
        return [.. varied.Aggregate(variants, (earlier, assignment) => earlier.SelectMany(variant => variant.Vary(assignment, $"{_varied.Name} {assignment}")))];
    }
}
