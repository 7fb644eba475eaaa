using static DMimo.Testing.ConformanceCheck;

namespace DMimo.Tests.Plugins.Conformance;

public sealed class CheckTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<Type, string, ConformanceCheck, string> Faults => new()
    {
        { typeof(FaultySource), "backwards", Results, "in step 1 its steps are not in rising order" },
        { typeof(FaultyRadio), "twice", Results, "exactly one receiver" },
        { typeof(FaultyExtractor), "no-envelope", Results, "envelope" },
        { typeof(FaultyFusion), "nothing", Results, "returned null" },
        { typeof(FaultyTracker), "predict-moves", Results, "Predict changes" },
        { typeof(FaultySelector), "twice", Results, "an AP twice" },
        { typeof(FaultySource), "goes-on", Cancellation, "goes on delivering" },
        { typeof(FaultyRadio), "goes-on", Cancellation, "goes on delivering" },
        { typeof(FaultySource), "waits-deaf", Cancellation, "still busy" },
        { typeof(FaultySink), "waits-deaf", Cancellation, "still busy" },
        { typeof(FaultySink), "crashes-on-cancel", Cancellation, "threw IOException" },
        { typeof(FaultySource), "leaks", Disposal, "leaves a file open" },
        { typeof(FaultySink), "closes-only-on-complete", Disposal, "leaves a file open when the run ends after 0 steps" },
        { typeof(FaultyTracker), "disposes-once", Disposal, "threw ObjectDisposedException" },
        { typeof(FaultyTracker), "unseeded", Determinism, "Position.MeanM.X" },
        { typeof(FaultyExtractor), "shares-between-lanes", Determinism, "in step 0 result[0].Paths[0].DelayS is 0, and then result[0].Paths[0].DelayS is 3" },
        { typeof(FaultySink), "unseeded", Determinism, "file log.txt" },
        { typeof(FaultySource), "crashes-on-empty", EmptyInput, "threw EndOfStreamException" },
        { typeof(FaultyExtractor), "log-of-zero", EmptyInput, "PowerDb is -Infinity" },
        { typeof(FaultyModel), "needs-a-path", EmptyInput, "OutOfRange" },
        { typeof(FaultySelector), "needs-a-track", EmptyInput, "OutOfRange" },
        { typeof(FaultyCalibrator), "remembers-nan", NanInput, "in step 9 result[0].Values is NaN" },
        { typeof(FaultyExtractor), "passes-nan", NanInput, "in step 8 result[0].Paths[0].PowerDb is NaN" },
        { typeof(FaultyFusion), "passes-nan", NanInput, "in step 8" },
        { typeof(FaultyTracker), "remembers-nan", NanInput, "not finite" },
        { typeof(FaultyCalibrator), "keeps", BuffersNotKept, "still refers to a snapshot" },
        { typeof(FaultyExtractor), "keeps-in-closure", BuffersNotKept, "still refers to a snapshot" },
        { typeof(FaultySource), "reuses", BuffersNotKept, "a later call changes what it returned" },
        { typeof(FaultyModel), "reuses", BuffersNotKept, "a later call changes what it returned" },
    };

    public static TheoryData<Type> Plugins => [.. Faults.Select(row => row.Data.Item1).Distinct()];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_check_catches_a_plugin_that_breaks_it(Type plugin, string fault, ConformanceCheck check, string message)
    {
        TimeSpan patience = TimeSpan.FromSeconds(fault == "waits-deaf" ? 0.1 : 60);

        ConformanceException error = await Assert.ThrowsAsync<ConformanceException>(() => Harness(plugin, fault).CheckAsync(check, patience, Token));

        Assert.Contains($"fails the check {check}", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [MemberData(nameof(Plugins))]
    public Task Without_its_fault_the_same_plugin_passes(Type plugin) => Assert.AllAsync(Enum.GetValues<ConformanceCheck>(), check => Harness(plugin, "none").CheckAsync(check, Token));

    [Fact]
    public void Every_check_and_every_stage_has_a_fault_here()
    {
        Assert.Empty(Enum.GetValues<ConformanceCheck>().Except(Faults.Select(row => row.Data.Item3)));
        Assert.Empty(Stage.All.Except(Faults.Select(row => PluginInfo.Of(row.Data.Item1).Stage)));
    }

    [Fact]
    public void A_plugin_that_the_tool_would_skip_is_refused() =>
        Assert.Contains("'none' is already taken", Assert.Throws<ConformanceException>(() => PluginHarness.For<Usurper>()).Message);

    private PluginHarness Harness(Type plugin, string fault)
    {
        string recording = plugin == typeof(FaultySource) ? _folder.Write($"{Guid.NewGuid()}.txt", "abcdefghijkl") : "";
        return (PluginHarness)typeof(PluginHarness).GetMethod(nameof(PluginHarness.For)).MakeGenericMethod(plugin).Invoke(null, [$"{{name: {fault}}}", recording]);
    }

    [Plugin("none", "")]
    private sealed class Usurper : Plugin<ICalibrator, NoSettings>
    {
        public override ICalibrator Create(NoSettings settings, StageContext context) => throw new NotSupportedException();
    }
}
