using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class InitCommand : ICommand
{
    private const string Simulator = "simulator";

    public Command Create(Terminal terminal)
    {
        var command = new Command("init", "Writes a commented profile to start from, and its schema for editors.");
        Option<string> output = command.With(new Option<string>("--out") { Description = "The profile to write. It is never overwritten.", HelpName = "FILE", DefaultValueFactory = _ => "profile.yaml" });
        Option<string> source = command.With(new Option<string>("--source") { Description = "The source plugin.", HelpName = "NAME", DefaultValueFactory = _ => Simulator });
        var folders = new PluginOptions(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output), schemaPath = Path.ChangeExtension(path, ".schema.json");
            if (File.Exists(path))
                throw new InputException(path, "this file already exists", "Name another with --out.");
            SchemaCommand.RequireReplaceable(schemaPath);
            PluginCatalogue plugins = folders.LoadAndWarn(parsed, terminal);
            PluginInfo chosen = plugins.Find(Stage.Source, parsed.GetRequiredValue(source), source.Name);
            string written = SchemaCommand.Write(path, StartingProfile.Of(plugins, chosen, Path.GetFileName(schemaPath)));
            SchemaCommand.Write(schemaPath, SchemaCommand.TextOf(plugins));
            terminal.Say($"Wrote {written} and {Path.GetFileName(schemaPath)}.");
            terminal.Say(chosen.Name == Simulator ? $"Try it with: dmimo run --profile {path} --out results" : "Enter your site, and the settings of the source.");
        });
        return command;
    }
}
