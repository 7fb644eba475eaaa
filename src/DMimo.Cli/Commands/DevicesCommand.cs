using System.CommandLine;
using System.Text.Json.Nodes;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class DevicesCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("devices", "Lists the attached radios. It searches the network only if --filter asks for that.");
        Option<string> source = command.AddText("--source", "NAME", "Asks only this source plugin.");
        Option<string> filter = command.AddText("--filter", "TEXT", "Narrows the search of that source, such as driver=uhd for soapy.");
        Option<bool> json = command.AddFlag("--json", "Prints JSON.");
        var plugins = new PluginOptions(command);
        command.SetAction(parsed =>
        {
            PluginCatalogue catalogue = plugins.Load(parsed);
            PluginInfo? only = parsed.GetValue(source) is { } name ? catalogue.Find(Stage.Source, name, source.Name) : null;
            if (only is null && parsed.GetValue(filter) is not null)
                throw new InputException(filter.Name, "each source has its own kind of filter", "Name one with --source.");
            var found = catalogue.Plugins.Where(plugin => plugin.Stage == Stage.Source && plugin == (only ?? plugin))
                .SelectMany(plugin => Find(plugin, parsed.GetValue(filter) ?? "", mustWork: only is not null).Select(device => (Source: plugin.Name, Device: device))).ToLookup(entry => entry.Device.Address.Length > 0);
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(new JsonArray([.. found[true].Select(entry => new JsonObject { ["source"] = entry.Source, ["device"] = entry.Device.Address, ["description"] = entry.Device.Description })]).ToJsonString(SummaryJson.Style));
            else if (found[true].Any())
                terminal.Table(["source", "device", "description"], found[true].Select(entry => new[] { entry.Source, entry.Device.Address, entry.Device.Description }));
            else
                terminal.Say("No radio was found.");
            foreach ((string plugin, FoundDevice remark) in found[false])
                terminal.Say($"{plugin}: {remark.Description}");
            return Tool.Success;
        });
        return command;
    }

    // A library that one source lacks must not hide the devices of the others.
    private static IReadOnlyList<FoundDevice> Find(PluginInfo plugin, string filter, bool mustWork)
    {
        try
        {
            return plugin.NewFactory() is IDeviceFinder finder ? finder.FindDevices(filter) : [];
        }
        catch (Exception error) when (error is InputException or IOException && !mustWork)
        {
            return [new("", error.Message)];
        }
    }
}
