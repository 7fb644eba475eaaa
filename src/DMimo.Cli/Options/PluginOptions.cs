using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class PluginOptions
{
    private readonly Option<string[]> _folders = new("--plugins") { Description = "A folder of more plugins, each as Name/Name.dll. May be repeated.", HelpName = "DIR" };

    public PluginOptions(Command command) => command.Add(_folders);

    public PluginCatalogue Load(ParseResult parsed) => PluginCatalogue.LoadWithUserFolder(parsed.GetValue(_folders) ?? [], PluginFolder.OfUser);

    /// <summary>For a command that starts no run, which would warn of skipped plugins.</summary>
    public PluginCatalogue LoadAndWarn(ParseResult parsed, Terminal terminal)
    {
        PluginCatalogue catalogue = Load(parsed);
        foreach (RunWarning warning in catalogue.Warnings)
            terminal.Warn(warning);
        return catalogue;
    }
}
