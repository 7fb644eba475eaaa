using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class SchemaCommand : ICommand
{
    private const string TitleLine = "\"title\": \"A profile for dmimo ";

    public Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Writes the JSON schema of a profile, with which an editor completes and checks it.");
        Option<string> output = command.AddText("--out", "FILE", "The file to write, instead of standard output.");
        var folders = new PluginOptions(command);
        command.SetAction(parsed =>
        {
            RequireReplaceable(parsed.GetValue(output));
            string schema = TextOf(folders.LoadAndWarn(parsed, terminal));
            if (parsed.GetValue(output) is { } path)
                terminal.Say($"Wrote {Write(path, schema)}.");
            else
                terminal.Output.Write(schema);
        });
        return command;
    }

    public static string TextOf(PluginCatalogue plugins) => ProfileSchema.Of(plugins).ToJsonString(SummaryJson.Style) + "\n";

    /// <summary>A schema may replace only an earlier one.</summary>
    public static void RequireReplaceable(string? path)
    {
        if (File.Exists(path) && !Fingerprint.IsEmpty(path) && !UnlistedResults.HeadOf(path).Contains(TitleLine, StringComparison.Ordinal))
            throw new InputException(path, "this file is not a schema of dmimo's, and the new one would overwrite it", "Name another with --out, or move the file away.");
    }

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
