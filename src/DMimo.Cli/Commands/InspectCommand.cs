using System.CommandLine;
using DMimo.Studies.Inspection;

namespace DMimo.Cli;

internal sealed class InspectCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A recording, a pattern, a table or a folder." };
        var command = new Command("inspect", "Says what a file holds, and prints the profile lines that would read it.") { file };
        Option<string> profile = command.AddText("--profile", "FILE", "A profile whose APs, ports and carrier help to tell axes apart. It needs no source yet.");
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            foreach (string line in Inspector.Inspect(path, parsed.GetValue(profile) is { } known ? SiteHintReader.Read(known) : new()).Lines(path))
                terminal.Output.WriteLine(line);
        });
        return command;
    }
}
