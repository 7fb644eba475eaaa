using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>A checked profile: the site, and the plugin and settings of every stage.</summary>
public sealed class Profile
{
    private readonly SettingsBinder _binder = new();
    private readonly SiteSection _site;
    private readonly Dictionary<Stage, StageChoice[]> _choices;
    private readonly IReadOnlyList<string> _pluginFolders;

    internal Profile(ProfileDraft draft)
    {
        Draft = draft;
        Mapping root = draft.Root;
        if (root["version"] is Scalar { Text: { } version } node && int.TryParse(version, out int number) && number != SiteSettings.CurrentVersion)
            throw new InputException($"{node.Place} (version)", $"this is a profile of version {version}, and this dmimo reads version {SiteSettings.CurrentVersion}", "Update dmimo, or correct the version.");
        _site = new(draft, _binder);
        _pluginFolders = PluginFolderSettings.Of(root, _binder).Plugins;
        _choices = Stage.All.Where(stage => stage != Stage.Sink).ToDictionary(stage => stage, ChoicesOf);
        Sinks = [.. draft.SinkNodes.Select((sink, index) => Choose(Stage.Sink, sink, $"{Stage.Sink.Section}.{index}"))];
        Site = _site.Build();
    }

    /// <summary>The deployment.</summary>
    public Site Site { get; }

    internal ProfileDraft Draft { get; }

    internal SiteSettings Settings => _site.Settings;

    /// <summary>The sinks that the profile lists.</summary>
    internal IReadOnlyList<StageChoice> Sinks { get; }

    /// <summary>The files and folders that its settings name.</summary>
    internal IEnumerable<string> Files => _binder.Paths.Values.Order(StringComparer.Ordinal);

    /// <summary>Those, and its own file.</summary>
    internal IEnumerable<string> Inputs => Files.Append(Draft.Root.Place);

    /// <summary>What every run with it is warned of.</summary>
    internal IEnumerable<RunWarning> Warnings => Draft.Plugins.Warnings.Concat(_site.Warnings);

    /// <summary>The filters of the calibration, in their order. There is at least one.</summary>
    internal IReadOnlyList<StageChoice> Calibrations => _choices[Stage.Calibration];

    /// <summary>Whether any of them does something.</summary>
    internal bool IsCalibrated => Calibrations.Any(choice => choice.Plugin.Name != Stage.Calibration.DefaultPlugin);

    /// <summary>The plugins of all stages and sinks.</summary>
    internal IEnumerable<StageChoice> Choices => _choices.Values.SelectMany(choices => choices).Concat(Sinks);

    /// <summary>The plugin of a stage that has just one.</summary>
    internal StageChoice this[Stage stage] => _choices[stage].Single();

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
    internal ISource CreateSource(Action<RunWarning> warn) => this[Stage.Source].Create<ISource>(this, new(Site) { OnWarning = warn });

    /// <summary>Every key with the value that it really had.</summary>
    internal JsonObject ToJson()
    {
        JsonObject json = _site.ToJson();
        if (_pluginFolders.Count > 0)
            json[PluginFolderSettings.Key] = SettingsJson.Of(_pluginFolders);
        foreach ((Stage stage, StageChoice[] choices) in _choices)
            json[stage.Section] = choices is [var only] ? only.ToJson() : new JsonArray([.. choices.Select(choice => choice.ToJson())]);
        json[Stage.Sink.Section] = new JsonArray([.. Sinks.Select(sink => sink.ToJson())]);
        return json;
    }

    private StageChoice[] ChoicesOf(Stage stage) => Draft.Root[stage.Section] switch
    {
        Sequence { Items: [] } when stage == Stage.Calibration => [Choose(stage, null, stage.Section)],
        Sequence list when stage == Stage.Calibration => [.. list.Items.Select((item, index) => Choose(stage, item, $"{stage.Section}.{index}"))],
        var section => [Choose(stage, section, stage.Section)],
    };

    private StageChoice Choose(Stage stage, Node? node, string key) => StageChoice.Of(Draft, _binder, stage, node, key);
}
