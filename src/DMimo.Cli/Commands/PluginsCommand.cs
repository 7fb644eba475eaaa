using System.CommandLine;
using System.Text.Json.Nodes;
using DMimo.Formats.Text;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class PluginsCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "A plugin, to print its settings with their defaults and ranges.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("plugins", "Lists the plugins of every stage, or the settings of one.") { name };
        var folders = new PluginOptions(command);
        Option<bool> json = command.AddFlag("--json", "Prints JSON.");
        command.SetAction(parsed =>
        {
            PluginCatalogue catalogue = folders.LoadAndWarn(parsed, terminal);
            IEnumerable<PluginInfo> others = Stage.Others.SelectMany(catalogue.Of).Where(plugin => plugin.Name != plugin.Stage.DefaultPlugin);
            PluginInfo[] all = [.. catalogue.Plugins, .. others];
            string? wanted = parsed.GetValue(name);
            PluginInfo[] plugins = wanted is null ? all : Named(wanted, all);
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(new JsonArray([.. plugins.Select(plugin => ToJson(plugin, withSettings: wanted is not null))]).ToJsonString(SummaryJson.Style));
            else if (wanted is null)
                terminal.Table(["stage", "plugin", "what it does"], plugins.Select(plugin => new[] { plugin.Stage.Section, plugin.Name, plugin.Description }));
            else
                Array.ForEach(plugins, plugin => Explain(plugin, terminal));
        });
        return command;
    }

    // A name is unique only within its stage.
    private static PluginInfo[] Named(string name, PluginInfo[] all) => Array.FindAll(all, plugin => Mapping.Same(plugin.Name, name)) is [_, ..] found
        ? found
        : throw new InputException("dmimo plugins", $"there is no plugin {Spelling.Quote(name)}", Spelling.Suggest(name, [.. all.Select(plugin => plugin.Name).Distinct()], "plugins"));

    private static void Explain(PluginInfo plugin, Terminal terminal)
    {
        terminal.Output.WriteLine($"{plugin.Stage.Section}: {plugin.Name} {plugin.Version}, from {plugin.Assembly.Location}");
        terminal.Output.WriteLine(plugin.Description);
        terminal.Output.WriteLine();
        if (Setting.Of(plugin.SettingsType).Count == 0)
            terminal.Output.WriteLine("It has no settings.");
        else
            terminal.Table(["key", "default", "values", "meaning"], SettingHelp.AllOf(plugin.SettingsType).Select(help => new[] { help.Key, help.DefaultText, help.Values, help.Description }));
    }

    private static JsonObject ToJson(PluginInfo plugin, bool withSettings)
    {
        var json = new JsonObject { ["name"] = plugin.Name, ["stage"] = plugin.Stage.Section, ["description"] = plugin.Description, ["version"] = plugin.Version };
        if (withSettings)
            json["settings"] = ProfileSchema.Section(plugin.SettingsType);
        return json;
    }
}
