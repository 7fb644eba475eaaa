using System.Globalization;
using System.Text.Json;

namespace DMimo.Formats.SigMf;

/// <summary>One object of a metadata file. A value of the wrong kind is an error that names its key.</summary>
internal sealed class MetaSection(JsonElement json, string file, string place)
{
    public static MetaSection Load(FilePart part)
    {
        if (part.Length > SigMfLimits.MetadataBytes)
            throw new InputException(part.Name, $"the metadata are larger than {SigMfLimits.MetadataBytes >> 20} MiB", "Name the .sigmf-meta file, not the samples.");
        using FileStream stream = InputFile.Open(part.Path);
        byte[] bytes = new byte[part.Length];
        stream.Position = part.Offset;
        using var text = new StreamReader(new MemoryStream(bytes, 0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)));
        try
        {
            JsonElement root = JsonElement.Parse(text.ReadToEnd(), new() { MaxDepth = SigMfLimits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return root.ValueKind == JsonValueKind.Object ? new(root, part.Name, "") : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"{part.Name}, line {error.LineNumber + 1 ?? 1}", $"this is not a JSON object of at most {SigMfLimits.Nesting} levels", "Copy the file again, or correct it.");
        }
    }

    public InputException Error(string key, string problem) => new($"{file} ({place}{key})", problem, "Correct it in the metadata.");

    public InputException Missing(string key) => Error(key, "this key is missing");

    public MetaSection? Section(string key) => Find(key, "an object", JsonValueKind.Object) is { } value ? new(value, file, $"{place}{key}.") : null;

    public IReadOnlyList<MetaSection> Sections(string key) => [.. Items(key).Select((item, index) =>
        item.ValueKind == JsonValueKind.Object ? new MetaSection(item, file, $"{place}{key}.{index}.") : throw Error($"{key}.{index}", "this must be an object"))];

    /// <summary>The names in a list of recordings, each an object with a name or a pair that starts with it.</summary>
    public IReadOnlyList<string> Names(string key) => [.. Items(key).Select((item, index) => item.ValueKind switch
    {
        JsonValueKind.Object => new MetaSection(item, file, $"{place}{key}.{index}.").Text("name"),
        JsonValueKind.Array when item.GetArrayLength() > 0 && item[0].ValueKind == JsonValueKind.String => Checked(key, item[0].GetString),
        _ => null,
    } ?? throw Error($"{key}.{index}", "this names no recording"))];

    public string? Text(string key) => Find(key, "text", JsonValueKind.String) is { } value ? Checked(key, value.GetString) : null;

    public bool Flag(string key) => Find(key, "true or false", JsonValueKind.True, JsonValueKind.False)?.GetBoolean() ?? false;

    public double? Number(string key, double least, double most) => Find(key, "a number", JsonValueKind.Number) is not { } value ? null
        : value.TryGetDouble(out double number) && number >= least && number <= most ? number
        : throw Error(key, FormattableString.Invariant($"this must be from {least:G6} to {most:G6}"));

    public long? Count(string key, long least = 0, long most = 1L << 62) => Find(key, "a number", JsonValueKind.Number) is not { } value ? null
        : value.TryGetDecimal(out decimal number) && decimal.IsInteger(number) && number >= least && number <= most ? (long)number
        : throw Error(key, $"this must be a whole number from {least} to {most}");

    public DateTimeOffset? Time(string key) => Text(key) is not { } text ? null
        : DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time) ? time
        : throw Error(key, "this is not a time like 2025-01-31T12:00:00.5Z");

    private JsonElement[] Items(string key) => Find(key, "a list", JsonValueKind.Array) is { } list ? [.. list.EnumerateArray()] : [];

    private JsonElement? Find(string key, string expected, params ReadOnlySpan<JsonValueKind> kinds)
    {
        JsonElement value = Checked(key, () => json.TryGetProperty(key, out JsonElement found) ? found : default);
        return value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : kinds.Contains(value.ValueKind) ? value : throw Error(key, $"this must be {expected}");
    }

    // An escape such as \ud800 is valid JSON, and fails only when it is read.
    private T Checked<T>(string key, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Error(key, "this is not valid Unicode");
        }
    }
}
