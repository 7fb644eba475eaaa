namespace DMimo.Host;

/// <summary>Makes the stages of one run, times them and disposes of them.</summary>
internal sealed class StageSet(Profile profile, StageContext context) : IAsyncDisposable
{
    private readonly Dictionary<Stage, StageClock> _clocks = Stage.All.ToDictionary(stage => stage, _ => new StageClock(context.Time));
    private readonly Dictionary<PluginInfo, Plugin> _factories = [];
    private readonly List<(object Stage, PluginInfo Plugin)> _created = [];

    public Metered<ISource> Source => field ??= CreateSource();

    public IReadOnlyDictionary<string, double> Seconds => _clocks.ToDictionary(clock => clock.Key.Section, clock => clock.Value.Seconds);

    public Metered<TStage> Create<TStage>(Stage stage, AccessPoint? ap = null)
        where TStage : class => Create<TStage>(profile[stage], ap is null ? context with { Source = Source.Stage } : context with { Source = Source.Stage, Ap = ap });

    public CalibrationChain CreateCalibration(AccessPoint ap) =>
        new([.. profile.Calibrations.Select(choice => Create<ICalibrator>(choice, context with { Source = Source.Stage, Ap = ap }))]);

    public Metered<ISink> CreateSink(StageChoice choice, string? folder) => Create<ISink>(choice, context with { Source = Source.Stage, OutputFolder = folder });

    public ValueTask DisposeAsync() => DisposeAsync(null);

    /// <summary>Disposes of the plugins of one stage, or of all that are left.</summary>
    public async ValueTask DisposeAsync(Stage? only)
    {
        bool IsChosen((object Stage, PluginInfo Plugin) created) => only is null || created.Plugin.Stage == only;
        (object, PluginInfo)[] chosen = [.. _created.Where(IsChosen).DistinctBy(created => created.Stage, ReferenceEqualityComparer.Instance).Reverse()];
        _created.RemoveAll(IsChosen);
        Exception? failure = null;
        foreach ((object stage, PluginInfo plugin) in chosen)
        {
            try
            {
                if (stage is IAsyncDisposable asynchronous)
                    await asynchronous.DisposeAsync();
                else
                    (stage as IDisposable)?.Dispose();
            }
            catch (Exception error)
            {
                failure ??= error is InputException ? error : new PluginException(plugin, "while it was disposed of", error);
            }
        }

        if (failure is not null)
            throw failure;
    }

    private Metered<ISource> CreateSource()
    {
        StageContext own = context with { IsCalibrated = profile.IsCalibrated };
        Metered<ISource> source = Create<ISource>(profile[Stage.Source], own);
        return source.Stage is ILiveSource live ? new(new CapturableSource(live, own), profile[Stage.Source].Plugin, _clocks[Stage.Source]) : source;
    }

    private Metered<TStage> Create<TStage>(StageChoice choice, StageContext stageContext)
        where TStage : class
    {
        if (!_factories.TryGetValue(choice.Plugin, out Plugin? factory))
            _created.Add((_factories[choice.Plugin] = factory = choice.Plugin.NewFactory(), choice.Plugin));
        TStage stage = choice.Create<TStage>(profile, stageContext, factory);
        _created.Add((stage, choice.Plugin));
        return new(stage, choice.Plugin, _clocks[choice.Plugin.Stage]);
    }
}
