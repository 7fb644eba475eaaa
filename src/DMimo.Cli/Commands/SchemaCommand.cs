using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class SchemaCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Writes the JSON schema of a profile, with which an editor completes and checks it.");
        Option<string> output = command.AddText("--out", "FILE", "The file to write, instead of standard output.");
        var folders = new PluginOptions(command);
        command.SetAction(parsed =>
        {
            string schema = TextOf(folders.LoadAndWarn(parsed, terminal));
            if (parsed.GetValue(output) is { } path)
                terminal.Say($"Wrote {Write(path, schema)}.");
            else
                terminal.Output.Write(schema);
        });
        return command;
    }

    public static string TextOf(PluginCatalogue plugins) => ProfileSchema.Of(plugins).ToJsonString(SummaryJson.Style) + "\n";

    /// <summary>Writes a file and its folder, and returns its full path.</summary>
    public static string Write(string path, string text)
    {
        try
        {
            string full = Path.GetFullPath(path);
            Directory.CreateDirectory(Path.GetDirectoryName(full) ?? full);
            File.WriteAllText(full, text);
            return full;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--out {path}", Directory.Exists(path) ? "this is a folder" : $"this file cannot be written ({error.Message.TrimEnd('.')})", "Name another file.");
        }
    }
}
