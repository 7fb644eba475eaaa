using DMimo.Host;

namespace DMimo.Tests.Outputs;

public sealed class FailingSinkTests : IDisposable
{
    private readonly SmallWalk _walk = new();

    public void Dispose() => _walk.Dispose();

    [Theory]
    [InlineData("input", typeof(InputException))]
    [InlineData("other", typeof(PluginException))]
    [InlineData("cancel", typeof(PluginException))]
    [InlineData("dispose", typeof(PluginException))]
    public async Task A_sink_that_fails_at_the_end_costs_no_file_and_the_run_is_not_complete(string fault, Type thrown)
    {
        await Assert.ThrowsAsync(thrown, () => RunAsync(fault));

        Assert.InRange(File.ReadAllLines(_walk.Folder["out/tracks.csv"]).Length, 30, 41);
        Assert.True(File.Exists(_walk.Folder["out/report.html"]));
        Assert.False((bool)Dmimo.Summary(_walk.Out)["complete"]);
        Assert.Contains("the database is away", Dmimo.Summary(_walk.Out)["warnings"].ToJsonString());
    }

    [Fact]
    public async Task So_does_one_of_the_callers_and_earlier_results_stay()
    {
        await RunAsync("none");
        await Assert.ThrowsAsync<InvalidOperationException>(() => RunAsync("none", new Failing("other", null)));

        Assert.True((bool)Dmimo.Summary(_walk.Out)["complete"]);
        Assert.False((bool)Dmimo.Summary(_walk.Folder["out/incomplete"])["complete"]);
    }

    [Fact]
    public async Task A_file_that_a_sink_did_not_announce_overwrites_nothing_either()
    {
        _walk.Folder.Write("out/route.kml", "mine");
        InputException error = await Assert.ThrowsAsync<InputException>(() => RunAsync("file"));

        Assert.Contains("route.kml", error.Message);
        Assert.Equal("mine", File.ReadAllText(_walk.Folder["out/route.kml"]));
        Assert.Equal("the sink's", File.ReadAllText(_walk.Folder["out/new/route.kml"]));
        Assert.True(File.Exists(_walk.Folder["out/new/tracks.csv"]));
    }

    private Task<RunSummary> RunAsync(string fault, params ISink[] own)
    {
        ProfileDraft draft = ProfileDraft.Load(_walk.Profile, PluginCatalogue.Load().With<FailingPlugin>()).With("sinks", $"[{{plugin: failing, fault: {fault}}}]");
        return Pipeline.RunAsync(draft.Resolve(), _walk.Paths, new() { OutputFolder = _walk.Out, Sinks = own }, TestContext.Current.CancellationToken);
    }

    internal sealed class FailingSettings
    {
        public string Fault { get; init; } = "none";
    }

    [Plugin("failing", "Fails as it is told to.")]
    internal sealed class FailingPlugin : Plugin<ISink, FailingSettings>
    {
        public override ISink Create(FailingSettings settings, StageContext context) => new Failing(settings.Fault, context.OutputFolder);
    }

    private sealed class Failing(string fault, string folder) : ISink, IDisposable
    {
        private const string Reason = "the database is away";

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => default;

        public ValueTask CompleteAsync() => fault switch
        {
            "input" => throw new InputException("db", Reason, "Start it."),
            "other" => throw new InvalidOperationException(Reason),
            "cancel" => throw new OperationCanceledException(Reason),
            "file" => new(File.WriteAllTextAsync(Path.Combine(folder, "route.kml"), "the sink's")),
            _ => default,
        };

        public void Dispose()
        {
            if (fault == "dispose")
                throw new IOException(Reason);
        }
    }
}
