using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class PluginOptions
{
    private readonly Option<string[]> _folders = new("--plugins") { Description = "A folder of more plugins, each as Name/Name.dll. May be repeated.", HelpName = "DIR" };

    public PluginOptions(Command command) => command.Add(_folders);

    public PluginCatalogue Load(ParseResult parsed) => PluginCatalogue.Load(parsed.GetValue(_folders) ?? []);
}
