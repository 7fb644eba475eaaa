using DMimo.Host;

namespace DMimo.Testing;

/// <summary>Tries one plugin, with built-in ones in all other stages, on a simulated scene: one UE, four panels, 20 steps.</summary>
public sealed class PluginHarness
{
    private readonly PluginInfo _plugin;
    private readonly ProfileDraft _scene;
    private readonly Node _section;
    private readonly string _recording;

    private PluginHarness(PluginInfo plugin, ProfileDraft scene, Node section, string recording) => (_plugin, _scene, _section, _recording) = (plugin, scene, section, recording);

    /// <summary>A harness for a plugin class. Paths are relative to the current folder.</summary>
    /// <typeparam name="TPlugin">A class with a <see cref="PluginAttribute"/>.</typeparam>
    /// <param name="settings">Its settings as YAML, such as <c>{max_paths: 3}</c>.</param>
    /// <param name="recording">What a source reads; without it, a live source receives from its devices. Eight steps or more let every check work.</param>
    /// <exception cref="ConformanceException">The tool would skip this plugin.</exception>
    public static PluginHarness For<TPlugin>(string settings = "{}", string recording = "")
        where TPlugin : Plugin
    {
        PluginCatalogue plugins = PluginCatalogue.Load().With<TPlugin>();
        if (Stage.Others.SelectMany(plugins.Of).Any(plugin => plugin.Type == typeof(TPlugin)))
            throw new ArgumentException("The harness drives stages of the pipeline. Call an array, a command or a transport directly.");
        return For(plugins, plugins.Plugins.FirstOrDefault(plugin => plugin.Type == typeof(TPlugin)) ?? throw new ConformanceException(plugins.Problems[^1], null), settings, recording);
    }

    /// <summary>A copy with a key of the scene's profile changed, as by <c>--set</c>: <c>source.snr_db</c>, <c>synchronisation</c>, <c>aps</c>.</summary>
    public PluginHarness With(string key, string yamlValue) => new(_plugin, _scene.With(key, yamlValue, key), _section, _recording);

    /// <summary>Runs the whole pipeline. A source is read for at most 20 steps.</summary>
    /// <param name="outputFolder">Where the result files stay. By default none do.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="PluginException">A plugin failed.</exception>
    public async Task<Replay> ReplayAsync(string? outputFolder = null, CancellationToken cancellationToken = default)
    {
        using var scratch = new ScratchFolder();
        var options = new RunOptions
        {
            OutputFolder = outputFolder ?? (_plugin.Stage == Stage.Sink ? scratch.Path : null),
            Steps = _plugin.Stage == Stage.Source ? Scene.Steps : null,
        };
        return await Scene.ReplayAsync(Resolve(), _recording, options, cancellationToken);
    }

    /// <summary>Calls the plugin's stage directly, with input from the scene, and checks one rule.</summary>
    /// <exception cref="ConformanceException">The plugin breaks it.</exception>
    public Task CheckAsync(ConformanceCheck check, CancellationToken cancellationToken = default) => CheckAsync(check, TimeSpan.FromSeconds(60), cancellationToken);

    internal static PluginHarness For(PluginCatalogue plugins, PluginInfo plugin, string settings, string recording)
    {
        const string Place = "the harness's settings";
        Mapping keys = YamlReader.Parse(settings, _ => Place, Environment.CurrentDirectory) as Mapping
            ?? throw new ArgumentException("Give the settings as keys, like {max_paths: 3}.", nameof(settings));
        return new(plugin, Scene.Draft(plugins), keys.With("plugin", new Scalar(Place, keys.Folder, plugin.Name)), recording);
    }

    internal async Task CheckAsync(ConformanceCheck check, TimeSpan patience, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(Enum.IsDefined(check), false, nameof(check));
        Profile profile = Resolve();
        Reference? reference = _plugin.Stage == Stage.Source ? null : await Reference.OfAsync(_scene).WaitAsync(cancellationToken);
        var subject = new Subject(profile, _plugin.Stage == Stage.Sink ? profile.Sinks[0] : profile[_plugin.Stage], reference, _recording);
        try
        {
            await Task.Run(() => new Checks(subject, patience, cancellationToken).RunAsync(check), cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            string fault = error is Violation ? error.Message : $"it threw {error.GetType().Name}: {error.Message.TrimEnd('.')}";
            throw new ConformanceException($"The {_plugin.Stage.Section} plugin '{_plugin.Name}' fails the check {check}: {fault}.", error is Violation ? error.InnerException : error);
        }
    }

    private Profile Resolve() => _scene.With(_plugin.Stage.Section, _section).Resolve();
}
