using System.Text.Json.Nodes;
using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>The plugin that a profile chose for a stage, with its settings and the dotted key of their section.</summary>
internal sealed record StageChoice(PluginInfo Plugin, object Settings, string Key)
{
    /// <summary>Finds the plugin that a section names, or else the stage's default, and fills its settings.</summary>
    public static StageChoice Of(ProfileDraft draft, SettingsBinder binder, Stage stage, Node? node, string key, params string[] otherKeys)
    {
        Node section = node is null or Scalar ? new Mapping(node?.Place ?? draft.Root.Place, draft.Root.Folder, []) : node;
        Node? named = node as Scalar ?? (node as Mapping)?["plugin"];
        string name = (named as Scalar)?.Text ?? (named is null or Scalar ? draft.DefaultOf(stage) : null)
            ?? throw Unnamed(section, key, draft.Plugins.NamesOf(stage));
        PluginInfo plugin = draft.Plugins.Find(stage, name, $"{(named ?? section).Place} ({key}.plugin)");
        return new(plugin, binder.BindObject(plugin.SettingsType, section, key, ["plugin", .. otherKeys]), key);
    }

    public TStage Create<TStage>(Profile profile, StageContext context) => Create<TStage>(profile, context, Plugin.NewFactory());

    /// <summary>Makes a stage with a factory that the lanes of one run share.</summary>
    public TStage Create<TStage>(Profile profile, StageContext context, Plugin factory) => Create<TStage>(profile.Draft, context, factory);

    public TStage Create<TStage>(ProfileDraft draft, StageContext context, Plugin factory)
    {
        string PlaceOf(string key) => DottedKey.PlaceOf(draft.Root, key.StartsWith('.') ? key[1..] : $"{Key}.{key}");
        try
        {
            return (TStage)factory.CreateStage(Settings, context with { PlaceOfKey = PlaceOf })
                ?? throw new InvalidOperationException("It returned null.");
        }
        catch (Exception error) when (PluginException.IsPluginFault(error))
        {
            throw new PluginException(Plugin, "while it was created", error);
        }
    }

    public JsonObject ToJson()
    {
        JsonObject json = SettingsJson.OfObject(Settings);
        json.Insert(0, "plugin", Plugin.Name);
        return json;
    }

    private static InputException Unnamed(Node section, string key, IReadOnlyList<string> names)
    {
        string? slip = Spelling.Nearest("plugin", (section as Mapping)?.Entries.Select(entry => entry.Key) ?? []);
        string cure = slip is null or "plugin" ? "Add it" : $"If {Spelling.Quote(slip)} is meant, correct it";
        return new(section.Place, $"the key '{key}.plugin' is missing", $"{cure}, with one of: {string.Join(", ", names)}.");
    }
}
