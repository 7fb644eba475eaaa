using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>A checked profile: the site, and the plugin and settings of every stage.</summary>
public sealed class Profile
{
    private readonly SettingsBinder _binder = new();
    private readonly Dictionary<Stage, StageChoice> _choices;
    private readonly IReadOnlyList<string> _pluginFolders;

    internal Profile(ProfileDraft draft)
    {
        Draft = draft;
        Mapping root = draft.Root;
        if (root["version"] is Scalar { Text: { } version } node && int.TryParse(version, out int number) && number != SiteSettings.CurrentVersion)
            throw new InputException($"{node.Place} (version)", $"this is a profile of version {version}, and this dmimo reads version {SiteSettings.CurrentVersion}", "Update dmimo, or correct the version.");
        Settings = (SiteSettings)_binder.BindObject(typeof(SiteSettings), root, "", [PluginFolderSettings.Key, .. Stage.All.Select(stage => stage.Section)]);
        _pluginFolders = PluginFolderSettings.Of(root, _binder).Plugins;
        _choices = Stage.All.Where(stage => stage != Stage.Sink).ToDictionary(stage => stage, stage => Choose(stage, root[stage.Section], stage.Section));
        Sinks = [.. draft.SinkNodes.Select((sink, index) => Choose(Stage.Sink, sink, $"{Stage.Sink.Section}.{index}"))];
        Site = SiteBuilder.Build(Settings, PlaceOf);
    }

    /// <summary>The deployment.</summary>
    public Site Site { get; }

    internal ProfileDraft Draft { get; }

    internal SiteSettings Settings { get; }

    /// <summary>The sinks that the profile lists.</summary>
    internal IReadOnlyList<StageChoice> Sinks { get; }

    /// <summary>The files and folders that its settings name.</summary>
    internal IEnumerable<string> Files => _binder.Paths.Values.Order(StringComparer.Ordinal);

    /// <summary>Those, and its own file.</summary>
    internal IEnumerable<string> Inputs => Files.Append(Draft.Root.Place);

    internal StageChoice this[Stage stage] => _choices[stage];

    /// <summary>Writes the keys that were given as a YAML file, with its paths relative to the folder that it will end up in.</summary>
    internal void Save(string path, string comment, string folder)
    {
        using var writer = new StreamWriter(path);
        writer.Write($"# {comment}\n");
        YamlWriter.Write(writer, Draft.Root, scalar => _binder.Paths.TryGetValue(scalar, out string? full) ? Path.GetRelativePath(folder, full).Replace('\\', '/') : scalar.Text);
    }

    internal string PlaceOf(string key) => DottedKey.PlaceOf(Draft.Root, key);

    /// <summary>A sink with its default settings.</summary>
    internal StageChoice DefaultSink(string name) => Choose(Stage.Sink, new Scalar(Draft.Root.Place, Draft.Root.Folder, name), Stage.Sink.Section);

    /// <summary>The source alone, for commands that need to know the signal but read no recording.</summary>
    internal ISource CreateSource(Action<string> warn) => this[Stage.Source].Create<ISource>(this, new(Site) { WarningHandler = warn });

    /// <summary>Every key with the value that it really had.</summary>
    internal JsonObject ToJson()
    {
        JsonObject json = SettingsJson.OfObject(Settings);
        if (_pluginFolders.Count > 0)
            json[PluginFolderSettings.Key] = SettingsJson.Of(_pluginFolders);
        foreach ((Stage stage, StageChoice choice) in _choices)
            json[stage.Section] = choice.ToJson();
        json[Stage.Sink.Section] = new JsonArray([.. Sinks.Select(sink => sink.ToJson())]);
        return json;
    }

    private StageChoice Choose(Stage stage, Node? node, string key)
    {
        Node section = node is null or Scalar ? new Mapping(node?.Place ?? Draft.Root.Place, Draft.Root.Folder, []) : node;
        Node? named = node as Scalar ?? (node as Mapping)?["plugin"];
        string name = (named as Scalar)?.Text ?? (named is null or Scalar ? Draft.DefaultOf(stage) : null)
            ?? throw new InputException(section.Place, $"the key '{key}.plugin' is missing", $"Add it, with one of: {string.Join(", ", Draft.Plugins.NamesOf(stage))}.");
        PluginInfo plugin = Draft.Plugins.Find(stage, name, $"{(named ?? section).Place} ({key}.plugin)");
        return new(plugin, _binder.BindObject(plugin.SettingsType, section, key, "plugin"), key);
    }
}
