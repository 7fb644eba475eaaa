using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>The JSON schema of a profile, in draft 7, which editors know best. It allows the short forms that the binder does.</summary>
internal static class ProfileSchema
{
    // A YAML 1.1 parser takes 5e-09 for text, and the binder takes such text for a number.
    private const string NumberPattern = @"^[-+]?([0-9][0-9_]*\.?[0-9_]*|\.[0-9]+)([eE][-+]?[0-9]+)?$";

    // JSON has no infinity, and some validators hold numbers as decimals.
    private const double NoLimit = 1e28;

    public static JsonObject Of(PluginCatalogue plugins)
    {
        JsonObject schema = Section(typeof(SiteSettings)), keys = schema["properties"]!.AsObject();
        keys["version"]!["enum"] = new JsonArray(SiteSettings.CurrentVersion);
        keys[PluginFolderSettings.Key] = Key(SettingHelp.Of(typeof(PluginFolderSettings)).Single());
        if (plugins.Of(Stage.Array).Any())
            keys["arrays"]!["additionalProperties"] = ArrayOfAnyKind(plugins);
        foreach (Stage stage in Stage.All)
        {
            bool isList = stage == Stage.Sink || stage == Stage.Calibration;
            JsonObject choice = isList ? OneOrMany(() => Choice(stage, plugins)) : Choice(stage, plugins);
            choice["description"] = stage.Purpose;
            keys[stage.Section] = stage == Stage.Source ? choice : Optional(choice);
        }

        schema["required"]!.AsArray().Add(Stage.Source.Section);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"A profile for dmimo {SummaryJson.ProductVersion}");
        return schema;
    }

    /// <summary>The schema of one settings class.</summary>
    public static JsonObject Section(Type settingsType) => new()
    {
        ["type"] = Words("object"),
        ["properties"] = new JsonObject(SettingHelp.Of(settingsType).Select(help => KeyValuePair.Create(help.Key, (JsonNode?)Key(help)))),
        ["required"] = Words(Setting.Of(settingsType).Where(setting => setting.IsRequired).Select(setting => setting.Key)),
        ["additionalProperties"] = false,
    };

    private static JsonObject ArrayOfAnyKind(PluginCatalogue plugins)
    {
        JsonObject ofPlugin = Choice(Stage.Array, plugins);
        foreach (JsonNode? rule in ofPlugin["allOf"]!.AsArray().Skip(1))
            rule!["then"]!["properties"]![SiteSection.TableKey] = new JsonObject();
        return new() { ["anyOf"] = new JsonArray(Section(typeof(ArraySettings)), ofPlugin) };
    }

    private static JsonArray Words(params IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    private static JsonObject Key(SettingHelp help)
    {
        JsonObject schema = Value(help.Setting.Type, help.Setting);
        if (help.Description.Length > 0)
            schema.Insert(0, "description", help.Description);
        if (help.Default is not null)
            schema["default"] = help.Default;
        return help.Setting.IsRequired ? schema : Optional(schema);
    }

    // A key without a value keeps its default.
    private static JsonObject Optional(JsonObject schema)
    {
        if (schema["anyOf"] is JsonArray forms)
            forms.Add(new JsonObject { ["type"] = "null" });
        else if (schema["enum"] is JsonArray choices)
            choices.Add(null);
        else
            schema["type"]!.AsArray().Add("null");
        return schema;
    }

    private static JsonObject Value(Type type, Setting setting) => SettingKinds.Of(type) switch
    {
        SettingKind.Text => new() { ["type"] = Words("string", "number", "boolean") },
        SettingKind.Number => Number("number", setting),
        SettingKind.Whole => Number("integer", setting),
        SettingKind.Flag => new() { ["enum"] = new JsonArray(true, false, "yes", "no", "on", "off") },
        SettingKind.Vector => new() { ["type"] = Words("array"), ["items"] = Number("number", setting), ["minItems"] = 3, ["maxItems"] = 3 },
        SettingKind.Choice => new() { ["enum"] = Words(SettingKinds.ChoicesOf(type)) },
        SettingKind.List => List(Setting.ItemTypeOf(type)!, setting),
        SettingKind.Named => new() { ["type"] = Words("object"), ["additionalProperties"] = Value(Setting.NamedTypeOf(type)!, setting) },
        _ => Section(type),
    };

    private static JsonObject Number(string kind, Setting setting)
    {
        var schema = new JsonObject { ["type"] = Words(kind, "string"), ["pattern"] = NumberPattern };
        if (setting.Range is ( > -NoLimit and double least, _))
            schema["minimum"] = least;
        if (setting.Range is (_, < NoLimit and double most))
            schema["maximum"] = most;
        return schema;
    }

    private static JsonObject List(Type itemType, Setting setting) => SettingKinds.Of(itemType) is SettingKind.Vector or SettingKind.List or SettingKind.Named or SettingKind.Section
        ? new() { ["type"] = Words("array"), ["items"] = Value(itemType, setting) }
        : OneOrMany(() => Value(itemType, setting));

    private static JsonObject OneOrMany(Func<JsonObject> item) => new() { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "array", ["items"] = item() }, item()) };

    /// <summary>A plugin's name alone, or a section whose keys depend on its <c>plugin</c>.</summary>
    private static JsonObject Choice(Stage stage, PluginCatalogue plugins) => new()
    {
        ["type"] = Words("object", "string"),
        ["properties"] = new JsonObject { ["plugin"] = new JsonObject { ["enum"] = Words(plugins.NamesOf(stage)) } },
        ["required"] = stage.DefaultPlugin is null ? Words("plugin") : Words(),
        ["allOf"] = new JsonArray([
            When(new() { ["type"] = "string" }, new() { ["enum"] = Words(plugins.Of(stage).Where(plugin => !Setting.Of(plugin.SettingsType).Any(setting => setting.IsRequired)).Select(plugin => plugin.Name)) }),
            .. plugins.Of(stage).Select(plugin => SettingsWhenChosen(plugin, plugins))]),
    };

    private static JsonObject SettingsWhenChosen(PluginInfo plugin, PluginCatalogue plugins)
    {
        JsonObject settings = Section(plugin.SettingsType);

        // A section that names no plugin may hold the former default's keys, which then choose that one.
        if (plugin.Name == plugin.Stage.DefaultPlugin && plugins.TryFind(plugin.Stage, plugin.Stage.FormerDefault?.Plugin) is { } former)
            settings = Section(former.SettingsType);
        settings["properties"]!.AsObject().Insert(0, "plugin", new JsonObject { ["description"] = plugin.Description });
        return When(
            new()
            {
                ["type"] = "object",
                ["properties"] = new JsonObject { ["plugin"] = new JsonObject { ["const"] = plugin.Name } },
                ["required"] = plugin.Name == plugin.Stage.DefaultPlugin ? Words() : Words("plugin"),
            },
            settings);
    }

    private static JsonObject When(JsonObject condition, JsonObject rule) => new() { ["if"] = condition, ["then"] = rule };
}
