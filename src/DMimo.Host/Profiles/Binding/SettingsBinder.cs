using System.Collections;
using System.Globalization;
using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>Fills a settings class from a profile's tree, and names the key and line of whatever does not fit.</summary>
internal sealed class SettingsBinder
{
    private const string DecimalCommaCure = "If this is the end of a number, write that with a decimal point: in braces a comma starts the next key.";

    /// <summary>The full path of every value that turned out to be one, so that a profile can be saved elsewhere.</summary>
    public Dictionary<Scalar, string> Paths { get; } = new(ReferenceEqualityComparer.Instance);

    /// <param name="type">The settings class.</param>
    /// <param name="node">Its section.</param>
    /// <param name="key">The section's dotted key; empty at the top.</param>
    /// <param name="otherKeys">Keys that belong in the section but are read elsewhere.</param>
    public object BindObject(Type type, Node node, string key, params string[] otherKeys)
    {
        IReadOnlyList<Setting> settings = Setting.Of(type);
        string prefix = key.Length > 0 ? key + "." : "";
        if (node is not Mapping mapping)
            throw Error(node, key, "this must be a section of keys", $"Write it like {{{(settings.Count > 0 ? settings[0].Key : "key")}: …}}.");
        string[] known = [.. settings.Select(setting => setting.Key), .. otherKeys];
        if (mapping.Entries.FirstOrDefault(entry => !known.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InputException(unknown.Place, $"the key {Spelling.Quote(prefix + unknown.Key)} is unknown", unknown.Key.All(char.IsAsciiDigit) ? DecimalCommaCure : Spelling.Suggest(unknown.Key, known, "keys"));

        object result = Activator.CreateInstance(type, nonPublic: true)!;
        foreach (Setting setting in settings)
        {
            if (mapping[setting.Key] is { } value and not Scalar { Text: null })
                setting.Property.SetValue(result, Bind(setting.Type, value, prefix + setting.Key, setting));
            else if (setting.IsRequired)
                throw new InputException(mapping.Place, $"the key '{prefix}{setting.Key}' is missing", $"Add it. {setting.Description}".TrimEnd());
        }

        return result;
    }

    private static InputException Error(Node node, string key, string problem, string cure) => new(key.Length > 0 ? $"{node.Place} ({key})" : node.Place, problem, cure);

    private static string TextOf(Node node, string key) => (node as Scalar)?.Text?.Trim() ?? throw Error(node, key, "this must be a single value", "Give one, and put it in quotation marks if it holds brackets or braces.");

    private static double Number(Node node, string key, Setting? setting)
    {
        string text = TextOf(node, key);
        if (!double.TryParse(text.Replace('\u2212', '-').Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            throw Error(node, key, $"{Spelling.Quote(text)} is not a number", "Write it like 1.5 or 5.6e9: with a decimal point, and without a unit or thousands separators.");
        if (setting?.Range is var (least, most) && (value < least || value > most))
        {
            string unit = setting.Type == typeof(int) ? "" : ", in the unit that ends the key";
            throw Error(node, key, $"{text} is out of range{LikelyUnit(key, value, least, most)}", FormattableString.Invariant($"Give a value from {least:G6} to {most:G6}{unit}. {setting.Description}").TrimEnd());
        }

        return value;
    }

    private static string LikelyUnit(string key, double value, double least, double most) =>
        key.EndsWith("_hz", StringComparison.Ordinal) && value > 0 && value < least ? ", and looks like GHz or MHz"
        : key.EndsWith("_s", StringComparison.Ordinal) && !key.EndsWith("_m_s", StringComparison.Ordinal) && most <= 1 && Math.Abs(value) > most ? ", and looks like ns or µs"
        : "";

    private static object Whole(Type type, Node node, string key, Setting setting)
    {
        double value = Number(node, key, setting);
        return double.IsInteger(value) && Math.Abs(value) <= (type == typeof(int) ? int.MaxValue : 1L << 53)
            ? Convert.ChangeType(value, type, CultureInfo.InvariantCulture)
            : throw Error(node, key, $"{TextOf(node, key)} is not a whole number of ordinary size", "Give one.");
    }

    private static object Choice(Type type, Node node, string key)
    {
        string text = TextOf(node, key);
        string[] names = [.. Enum.GetNames(type).Select(name => Setting.Words(name, '-'))];
        int index = Array.FindIndex(names, name => Mapping.Same(name, text.Replace('_', '-')));
        return index >= 0 ? Enum.GetValues(type).GetValue(index)! : throw Error(node, key, $"{Spelling.Quote(text)} is no choice here", Spelling.Suggest(text, names, "choices"));
    }

    private static bool Flag(Node node, string key) => TextOf(node, key).ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw Error(node, key, $"{Spelling.Quote(TextOf(node, key))} is neither true nor false", "Give one of those."),
    };

    private static Vec3 Vector(Node node, string key, Setting setting) => node is Sequence { Items: [var x, var y, var z] }
        ? new(Number(x, key, setting), Number(y, key, setting), Number(z, key, setting))
        : throw Error(node, key, "this must be three numbers", "Write it like [1.5, 0.4, 2], with decimal points.");

    private object Bind(Type type, Node node, string key, Setting setting)
    {
        if (type == typeof(string))
            return setting.IsPath ? FullPath(node, key) : TextOf(node, key);
        if (type == typeof(double))
            return Number(node, key, setting);
        if (type == typeof(int) || type == typeof(long))
            return Whole(type, node, key, setting);
        if (type == typeof(bool))
            return Flag(node, key);
        if (type == typeof(Vec3))
            return Vector(node, key, setting);
        if (type.IsEnum)
            return Choice(type, node, key);
        if (Setting.ItemTypeOf(type) is { } itemType)
            return List(itemType, node, key, setting);
        return Setting.NamedTypeOf(type) is { } namedType ? Named(namedType, node, key, setting) : BindObject(type, node, key);
    }

    private string FullPath(Node node, string key)
    {
        // A profile that was written on Windows must open elsewhere.
        string text = TextOf(node, key), path = Path.Combine(node.Folder, text);
        if (text.Length == 0 || text.Contains('\0', StringComparison.Ordinal))
            throw Error(node, key, "this is not a path", "Name a file or a folder.");
        return Paths[(Scalar)node] = Path.GetFullPath(Path.Exists(path) ? path : path.Replace('\\', '/'));
    }

    private Array List(Type itemType, Node node, string key, Setting setting)
    {
        IReadOnlyList<Node> items = node is Sequence sequence ? sequence.Items : node is Scalar ? [node] : throw Error(node, key, "this must be a list", "Start each item with '- ', or write [a, b].");
        var list = Array.CreateInstance(itemType, items.Count);
        for (int i = 0; i < items.Count; i++)
            list.SetValue(Bind(itemType, items[i], $"{key}.{i}", setting), i);
        return list;
    }

    private IDictionary Named(Type valueType, Node node, string key, Setting setting)
    {
        var named = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), valueType), StringComparer.OrdinalIgnoreCase)!;
        foreach (Entry entry in (node as Mapping ?? throw Error(node, key, "this must be a section of names", "Write it like {name: …}.")).Entries)
            named[entry.Key] = Bind(valueType, entry.Value, $"{key}.{entry.Key}", setting);
        return named;
    }
}
