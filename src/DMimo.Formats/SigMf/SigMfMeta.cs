using System.Text.Json;
using System.Text.Json.Nodes;

namespace DMimo.Formats.SigMf;

/// <summary>Writes metadata files.</summary>
internal static class SigMfMeta
{
    public const string Version = "1.2.0";

    private static readonly JsonSerializerOptions Style = new() { WriteIndented = true, NewLine = "\n" };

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

    public static byte[] Encode(JsonObject json) => System.Text.Encoding.UTF8.GetBytes(json.ToJsonString(Style));

    public static void Replace(string path, JsonObject json) => Replace(path, Encode(json));

    /// <summary>Replaces a file in one step, so that a reader finds either the old one or the new one.</summary>
    public static void Replace(string path, byte[] bytes)
    {
        string unfinished = path + ".unfinished";
        try
        {
            File.WriteAllBytes(unfinished, bytes);
            File.Move(unfinished, path, overwrite: true);
        }
        catch (ArgumentOutOfRangeException error)
        {
            File.Delete(unfinished);
            throw FileSizeLimit.Explain(Path.GetFileName(path), error);
        }
        catch (IOException) when (File.Exists(unfinished))
        {
            File.Delete(unfinished);
            throw;
        }
    }
}
