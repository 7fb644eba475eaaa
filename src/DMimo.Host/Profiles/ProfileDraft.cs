using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>A profile as it was typed, which can still be changed. <see cref="Resolve"/> checks it.</summary>
public sealed class ProfileDraft
{
    private readonly PluginCatalogue _given;

    private ProfileDraft(Mapping root, PluginCatalogue plugins) => (Root, _given) = (root, plugins);

    internal Mapping Root { get; }

    /// <summary>The plugins that it was given, and those of the folders that it names.</summary>
    internal PluginCatalogue Plugins => field ??= _given.WithFolders(PluginFolderSettings.Of(Root, new()).Plugins);

    internal IReadOnlyList<Node> SinkNodes => Root[Stage.Sink.Section] switch { Sequence list => list.Items, null or Scalar { Text: null } => [], var single => [single] };

    /// <summary>Reads a YAML file.</summary>
    /// <exception cref="InputException">The file is missing or is not YAML.</exception>
    public static ProfileDraft Load(string path, PluginCatalogue plugins)
    {
        using StreamReader reader = TextFile.Open(path);
        return reader.BaseStream.Length <= YamlReader.MostCharacters
            ? Parse(reader.ReadToEnd(), path, plugins)
            : throw new InputException(path, "the file is far too large for a profile", "Name the YAML profile.");
    }

    /// <summary>Reads YAML as if it were the file <paramref name="path"/>, to which its paths are relative.</summary>
    /// <exception cref="InputException">The text is not YAML.</exception>
    public static ProfileDraft Parse(string yaml, string path, PluginCatalogue plugins) =>
        YamlReader.Parse(yaml, line => $"{path}, line {line}", Path.GetDirectoryName(Path.GetFullPath(path))!) is Mapping root
            ? new(root with { Place = path }, plugins)
            : throw new InputException(path, "this is not a profile", "A profile is YAML with the keys area, aps and source.");

    /// <summary>
    /// A copy in which a dotted key has another value, given as YAML. A path is relative to the current folder.
    /// Changing a section's <c>plugin</c> drops those settings of the old plugin that the new one lacks.
    /// </summary>
    public ProfileDraft With(string key, string yamlValue) => With(key, yamlValue, $"--set {key}");

    /// <summary>Checks every key, and reads the antenna patterns.</summary>
    /// <exception cref="InputException">A key is unknown, missing or out of range, or a pattern is unusable.</exception>
    public Profile Resolve() => new(this);

    internal ProfileDraft With(string key, string yamlValue, string place) => With(key, YamlReader.Parse(yamlValue, _ => place, Environment.CurrentDirectory));

    internal ProfileDraft With(string key, Node value)
    {
        string[] parts = key.Split('.', StringSplitOptions.TrimEntries);
        Mapping root = Root;
        if (parts is [var chain, _, ..] && Mapping.Same(chain, Stage.Calibration.Section))
        {
            (Node filters, string[] within) = FilterKey.Fit(this, parts[1..], value);
            root = root.With(chain, filters);
            parts = [chain, .. within];
        }

        if (parts is [var section, "plugin"] && value is Scalar { Text: { } name } && Stage.All.FirstOrDefault(stage => stage.Section == section) is { } stage
            && root[section] is Mapping settings && Plugins.TryFind(stage, PluginOf(stage)) is { } old && Plugins.TryFind(stage, name) is { } chosen)
        {
            root = root.With(section, settings.Without(setting => Has(old, setting) && !Has(chosen, setting)));
        }

        return new((Mapping)DottedKey.Set(root, parts, value), _given);
    }

    /// <summary>A copy that lists a sink, with its default settings unless the profile already has it.</summary>
    internal ProfileDraft WithSink(string plugin, string place) =>
        SinkNodes.Any(sink => Mapping.Same(DottedKey.PluginOf(sink), plugin))
            ? this
            : With(Stage.Sink.Section, new Sequence(place, Root.Folder, [.. SinkNodes, new Scalar(place, Root.Folder, plugin)]));

    internal ProfileDraft Without(string section) => new(Root.Without(key => Mapping.Same(key, section)), _given);

    /// <summary>The plugin that a stage's section names, else the stage's default.</summary>
    internal string? PluginOf(Stage stage) => DottedKey.PluginOf(Root[stage.Section]) ?? DefaultOf(stage);

    /// <summary>The plugin of a stage whose section names none.</summary>
    internal string? DefaultOf(Stage stage)
    {
        if (stage.FormerDefault is not var (formerName, fedBy) || Plugins.TryFind(stage, formerName) is not { } former)
            return stage.DefaultPlugin;
        PluginInfo? current = Plugins.TryFind(stage, stage.DefaultPlugin);
        bool IsFormerKey(Setting setting) =>
            (Root[stage.Section] as Mapping)?[setting.Key] is not null && (current is null || !Has(current, setting.Key));

        bool isFed = Root[fedBy.Section] is not (null or Scalar { Text: null });
        return isFed || Setting.Of(former.SettingsType).Any(IsFormerKey) ? formerName : stage.DefaultPlugin;
    }

    internal static bool Has(PluginInfo plugin, string key) =>
        Setting.Of(plugin.SettingsType).Any(setting => Mapping.Same(setting.Key, key));
}
