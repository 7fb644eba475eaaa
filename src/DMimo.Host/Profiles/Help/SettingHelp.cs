using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>One key as people read about it.</summary>
/// <param name="Key">The dotted key, with <c>[]</c> for a list's items and <c>NAME</c> for a free name.</param>
/// <param name="Setting">Its declaration.</param>
/// <param name="Default">The value that it has if it is not given, or null if it has none.</param>
internal sealed record SettingHelp(string Key, Setting Setting, JsonNode? Default)
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string Description => Setting.Description?.ReplaceLineEndings(" ") ?? "";

    /// <summary>The default as YAML, "required", or nothing.</summary>
    public string DefaultText => Setting.IsRequired ? "required" : Default is null ? "" : Yaml(Default);

    /// <summary>What may be given, with its range.</summary>
    public string Values => Describe(Setting.Type);

    /// <summary>The keys of one settings class.</summary>
    public static IEnumerable<SettingHelp> Of(Type settingsType)
    {
        object defaults = Activator.CreateInstance(settingsType, nonPublic: true)!;
        return Setting.Of(settingsType).Select(setting => new SettingHelp(
            setting.Key, setting, setting.IsRequired || SettingKinds.Of(setting.Type) == SettingKind.Section ? null : SettingsJson.Of(setting.Property.GetValue(defaults))));
    }

    /// <summary>The same, each followed by the keys inside it.</summary>
    public static IEnumerable<SettingHelp> AllOf(Type settingsType) => Of(settingsType).SelectMany(help => Inside(help.Key, help.Setting.Type).Prepend(help));

    public static string Yaml(JsonNode? value) => value switch
    {
        null => "null",
        JsonArray items => $"[{string.Join(", ", items.Select(Yaml))}]",
        JsonObject keys => $"{{{string.Join(", ", keys.Select(key => $"{Yaml(key.Key)}: {Yaml(key.Value)}"))}}}",
        JsonValue number when number.TryGetValue(out double real) => Number(real),
        JsonValue word when word.TryGetValue(out string? text) && IsPlain(text) => text,
        _ => value.ToJsonString(Readable),
    };

    private static bool IsPlain(string text) =>
        text.Length > 0 && char.IsAsciiLetterOrDigit(text[0]) && !Mapping.Same(text, "null") && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/');

    // The shortest form that reads back exactly, with an exponent in place of a long row of zeros.
    private static string Number(double value)
    {
        string plain = value.ToString(CultureInfo.InvariantCulture), scaled = value.ToString("0.##############e0", CultureInfo.InvariantCulture);
        return double.IsFinite(value) && (plain.Contains('E', StringComparison.Ordinal) || scaled.Length + 2 < plain.Length) && double.Parse(scaled, CultureInfo.InvariantCulture) == value ? scaled : plain;
    }

    private static IEnumerable<SettingHelp> Inside(string key, Type type) => SettingKinds.Of(type) switch
    {
        SettingKind.List => Inside(key + "[]", Setting.ItemTypeOf(type)!),
        SettingKind.Named => Inside(key + ".NAME", Setting.NamedTypeOf(type)!),
        SettingKind.Section => AllOf(type).Select(help => help with { Key = $"{key}.{help.Key}" }),
        _ => [],
    };

    private string Describe(Type type)
    {
        string range = Setting.Range is var (least, most) ? $", {Number(least)} to {Number(most)}" : "";
        return SettingKinds.Of(type) switch
        {
            SettingKind.Text => Setting.IsPath ? "path" : "text",
            SettingKind.Number => "number" + range,
            SettingKind.Whole => "integer" + range,
            SettingKind.Flag => "true, false",
            SettingKind.Vector => "[x, y, z]" + range,
            SettingKind.Choice => string.Join(", ", SettingKinds.ChoicesOf(type)),
            SettingKind.List => "list: " + Describe(Setting.ItemTypeOf(type)!),
            SettingKind.Named => "by name: " + Describe(Setting.NamedTypeOf(type)!),
            _ => "section",
        };
    }
}
