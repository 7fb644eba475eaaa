using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>The plugin that a profile chose for a stage, with its settings and the dotted key of their section.</summary>
internal sealed record StageChoice(PluginInfo Plugin, object Settings, string Key)
{
    public TStage Create<TStage>(Profile profile, StageContext context) => Create<TStage>(profile, context, Plugin.NewFactory());

    /// <summary>Makes a stage with a factory that the lanes of one run share.</summary>
    public TStage Create<TStage>(Profile profile, StageContext context, Plugin factory)
    {
        try
        {
            return (TStage)factory.CreateStage(Settings, context with { PlaceOfKey = key => profile.PlaceOf(key.StartsWith('.') ? key[1..] : $"{Key}.{key}") })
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
}
