using System.CommandLine;
using System.Text.Json.Nodes;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class PluginsCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("plugins", "Lists the plugins of every stage.");
        var folders = new PluginOptions(command);
        Option<bool> json = command.AddFlag("--json", "Prints JSON.");
        command.SetAction(parsed =>
        {
            PluginCatalogue catalogue = folders.Load(parsed);
            foreach (string problem in catalogue.Problems)
                terminal.Warn(problem);
            PluginInfo[] plugins = [.. Stage.All.SelectMany(stage => catalogue.NamesOf(stage).Select(name => catalogue.Find(stage, name, "")))];
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(new JsonArray([.. plugins.Select(ToJson)]).ToJsonString(SummaryJson.Style));
            else
                terminal.Table(["stage", "plugin", "what it does"], plugins.Select(plugin => new[] { plugin.Stage.Section, plugin.Name, plugin.Description }));
        });
        return command;
    }

    private static JsonObject ToJson(PluginInfo plugin) => new()
    {
        ["name"] = plugin.Name,
        ["stage"] = plugin.Stage.Section,
        ["description"] = plugin.Description,
        ["version"] = plugin.Version,
    };
}
