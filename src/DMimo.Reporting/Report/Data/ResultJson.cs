using System.Text.Json;
using DMimo.Formats.Text;

namespace DMimo.Reporting;

/// <summary>Reads the JSON files of a result folder. A null is NaN.</summary>
internal static class ResultJson
{
    public static T Read<T>(string path, string cure, Func<JsonElement, T> read)
    {
        using StreamReader text = TextFile.Open(path);
        try
        {
            using var document = JsonDocument.Parse(text.ReadToEnd());
            return read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}, line {error.LineNumber + 1}", "this is not valid JSON", cure);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw new InputException(path, $"this is not what dmimo writes ({error.Message.TrimEnd('.')})", cure);
        }
    }

    public static void CheckVersion(string path, double version, int known)
    {
        if (version != known)
            throw new InputException(path, FormattableString.Invariant($"the file has format version {version}, and this dmimo reads version {known}"), "Use the dmimo that wrote it, or a later one.");
    }

    public static JsonElement Get(this JsonElement parent, string key) => parent.TryGetProperty(key, out JsonElement child) ? child : throw new FormatException($"'{key}' is missing");

    public static bool Has(this JsonElement parent, string key) => parent.TryGetProperty(key, out JsonElement child) && child.ValueKind != JsonValueKind.Null;

    public static double Number(this JsonElement parent, string key) => parent.TryGetProperty(key, out JsonElement child) ? Number(child) : double.NaN;

    public static double[] Numbers(this JsonElement parent, string key)
    {
        JsonElement list = parent.Get(key);
        double[] numbers = new double[list.GetArrayLength()];
        int next = 0;
        foreach (JsonElement item in list.EnumerateArray())
            numbers[next++] = Number(item);
        return numbers;
    }

    public static Vec3 Vector(this JsonElement parent, string key) =>
        parent.Numbers(key) is [var x, var y, var z] && double.IsFinite(x + y + z) ? new(x, y, z) : throw new FormatException($"'{key}' is not three numbers");

    public static List<T> List<T>(this JsonElement parent, string key, Func<JsonElement, T> read)
    {
        List<T> items = [];
        foreach (JsonElement item in parent.Get(key).EnumerateArray())
            items.Add(read(item));
        return items;
    }

    private static double Number(JsonElement value) => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();
}
