using System.Text.Json;
using System.Text.Json.Nodes;

namespace DMimo.Formats.SigMf;

/// <summary>Writes metadata files.</summary>
internal static class SigMfMeta
{
    public const string Version = "1.2.0";

    public static JsonObject Create(string dataType, double sampleRateHz, JsonArray captures, JsonArray annotations) => new()
    {
        ["global"] = new JsonObject
        {
            ["core:datatype"] = dataType,
            ["core:version"] = Version,
            ["core:sample_rate"] = sampleRateHz,
            ["core:recorder"] = $"dmimo {typeof(SigMfMeta).Assembly.GetName().Version!.ToString(3)}",
        },
        ["captures"] = captures,
        ["annotations"] = annotations,
    };

    /// <summary>Replaces a file in one step, so that a reader finds either the old one or the new one.</summary>
    public static void Replace(string path, JsonObject json)
    {
        string unfinished = path + ".unfinished";
        try
        {
            using (FileStream file = File.Create(unfinished))
            using (var writer = new Utf8JsonWriter(file, new() { Indented = true, NewLine = "\n" }))
                json.WriteTo(writer);
            File.Move(unfinished, path, overwrite: true);
        }
        catch (IOException) when (File.Exists(unfinished))
        {
            File.Delete(unfinished);
            throw;
        }
    }
}
