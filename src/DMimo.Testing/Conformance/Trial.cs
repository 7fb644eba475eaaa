using DMimo.Host;

namespace DMimo.Testing;

/// <summary>The plugin under test. A source has a recording, and any other stage a reference.</summary>
internal sealed record Subject(Profile Profile, StageChoice Choice, Reference? Reference, string Recording)
{
    public Stage Stage => Choice.Plugin.Stage;
}

/// <summary>One life of a plugin: its factory and its stages, from their creation to their disposal.</summary>
internal sealed class Trial(Subject subject) : IAsyncDisposable
{
    private readonly ScratchFolder _output = new();
    private readonly List<object> _created = [];
    private Plugin? _factory;

    public Subject Subject => subject;

    public Reference Reference => subject.Reference!;

    public string OutputFolder => _output.Path;

    public CancellationToken Cancellation { get; init; }

    public StageContext Context => new(subject.Reference?.Site ?? subject.Profile.Site) { Cancellation = Cancellation, OutputFolder = subject.Stage == Stage.Sink ? OutputFolder : null };

    /// <summary>What each step's input is like.</summary>
    public Func<int, Input> InputOf { get; init; } = _ => Input.Ordinary;

    public bool ReversesLanes { get; init; }

    /// <summary>The plugin's objects that are in use.</summary>
    public List<object> Live { get; } = [];

    /// <summary>The snapshots that the plugin was shown.</summary>
    public List<WeakReference> Lent { get; } = [];

    public TStage Create<TStage>(AccessPoint? ap = null)
        where TStage : class
    {
        StageContext context = subject.Reference is { } reference ? Context with { Source = reference.Source } : Context;
        _factory ??= Own(subject.Choice.Plugin.NewFactory());
        return Own(subject.Choice.Create<TStage>(subject.Profile, ap is null ? context : context with { Ap = ap }, _factory));
    }

    public async ValueTask DisposeStagesAsync()
    {
        foreach (object stage in _created.Distinct(ReferenceEqualityComparer.Instance).Reverse().OfType<object>())
        {
            if (stage is IAsyncDisposable asynchronous)
                await asynchronous.DisposeAsync();
            else
                (stage as IDisposable)?.Dispose();
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (_output)
            await DisposeStagesAsync();
    }

    private T Own<T>(T created)
        where T : class
    {
        _created.Add(created);
        Live.Add(created);
        return created;
    }
}
