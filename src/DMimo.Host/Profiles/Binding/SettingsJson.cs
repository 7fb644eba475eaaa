using System.Collections;
using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>Settings as JSON under their profile keys, defaults included.</summary>
internal static class SettingsJson
{
    public static JsonObject OfObject(object settings) =>
        new(Setting.Of(settings.GetType()).Select(setting => KeyValuePair.Create(setting.Key, Of(setting.Property.GetValue(settings)))).Where(pair => pair.Value is not null));

    public static JsonNode? Of(object? value) => value switch
    {
        null => null,
        string text => text,
        bool flag => flag,
        int number => number,
        long number => number,
        double number => double.IsFinite(number) ? number : null,
        Vec3 vector => new JsonArray(vector.X, vector.Y, vector.Z),
        Enum choice => Setting.Words(choice.ToString(), '-'),
        IDictionary named => new JsonObject(named.Keys.Cast<string>().Select(name => KeyValuePair.Create(name, Of(named[name])))),
        IEnumerable items => new JsonArray([.. items.Cast<object?>().Select(Of)]),
        _ => OfObject(value),
    };
}
