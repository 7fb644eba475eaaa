using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>The part of a profile that is no stage: the area, the APs, and their arrays, some of which plugins may give.</summary>
internal sealed class SiteSection
{
    /// <summary>The one key that an array keeps when a plugin gives it.</summary>
    public const string TableKey = "max_table_gib";

    private const string ArraysKey = "arrays";

    private readonly ProfileDraft _draft;
    private readonly Dictionary<string, StageChoice> _arrayPlugins = [];
    private readonly List<RunWarning> _warnings = [];

    public SiteSection(ProfileDraft draft, SettingsBinder binder)
    {
        _draft = draft;
        Mapping root = draft.Root;
        foreach (Entry entry in Arrays)
        {
            if (entry.Value is not Mapping array || array["plugin"] is null)
                continue;
            _arrayPlugins[entry.Key] = StageChoice.Of(draft, binder, Stage.Array, array, $"{ArraysKey}.{entry.Key}", TableKey);
            root = (Mapping)DottedKey.Set(root, [ArraysKey, entry.Key], array.Without(key => !Mapping.Same(key, TableKey)));
        }

        string[] otherKeys = [PluginFolderSettings.Key, .. Stage.All.Select(stage => stage.Section)];
        Settings = (SiteSettings)binder.BindObject(typeof(SiteSettings), root, "", otherKeys);
    }

    public SiteSettings Settings { get; }

    /// <summary>What <see cref="Build"/> found doubtful.</summary>
    public IReadOnlyList<RunWarning> Warnings => _warnings;

    private IReadOnlyList<Entry> Arrays => (_draft.Root[ArraysKey] as Mapping)?.Entries ?? [];

    /// <summary>Reads the patterns, and makes the plugins' arrays.</summary>
    public Site Build()
    {
        // A profile may hold arrays for later use, but an override of one that nothing uses is a slip.
        foreach (Entry array in Arrays.Where(array => array.Place.StartsWith("--", StringComparison.Ordinal)))
        {
            if (!Settings.Aps.Any(ap => Mapping.Same(ap.Array, array.Key)))
                _warnings.Add(new("array-unused", $"{array.Place}: no AP has the array '{array.Key}', so this changes nothing. Check its name."));
        }

        return SiteBuilder.Build(Settings, key => DottedKey.PlaceOf(_draft.Root, key), ArrayOfPlugin);
    }

    public JsonObject ToJson()
    {
        JsonObject json = SettingsJson.OfObject(Settings);
        foreach ((string name, StageChoice choice) in _arrayPlugins)
        {
            JsonObject array = choice.ToJson();
            array[TableKey] = Settings.Arrays[name].MaxTableGib;
            json[ArraysKey]![name] = array;
        }

        return json;
    }

    private AntennaArray? ArrayOfPlugin(string name, Site siteWithoutAps) => _arrayPlugins.TryGetValue(name, out StageChoice? choice)
        ? choice.Create<AntennaArray>(_draft, new(siteWithoutAps) { OnWarning = _warnings.Add }, choice.Plugin.NewFactory())
        : null;
}
