using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace DMimo.Tests.Plugins;

[CollectionDefinition(DisableParallelization = true)]
public sealed class WithTheMeterAlone;

[Collection(typeof(WithTheMeterAlone))]
public class LibraryTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_program_streams_tracks_through_its_own_plugin_with_its_logger_and_a_meter_listener()
    {
        var counts = new Dictionary<string, long>();
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) =>
        {
            if (instrument.Meter.Name == "DMimo")
                counts[instrument.Name] = counts.GetValueOrDefault(instrument.Name) + value;
        });
        listener.Start();
        var logger = new ListLogger();
        Profile profile = ProfileDraft.Load(Campaigns.SceneFile, PluginCatalogue.Load().With<OwnPlugin>()).With("calibration", "own").Resolve();

        List<StepResult> steps = await Pipeline.StreamAsync(profile, "", new() { Logger = logger }, Token).ToListAsync(Token);

        Vec3 start = new(3, 2.2, 1.1), truth = start + 0.8 * 1.9 * (new Vec3(5.5, 3.8, 1.3) - start).Normalised();
        Assert.InRange((Assert.Single(steps[^1].Tracks).Position.MeanM - truth).Length, 0, 0.1);
        Assert.Equal((20, 80, 0), (counts["dmimo.steps"], counts["dmimo.ap.reports"], counts["dmimo.steps.dropped"]));
        Assert.Equal([(LogLevel.Warning, "Made by the program.")], logger.Entries);
    }

    [Fact]
    public async Task Leaving_the_loop_ends_a_run_that_would_take_days()
    {
        Profile profile = ProfileDraft.Load(Campaigns.SceneFile, PluginCatalogue.Load()).With("source.steps", "100000000").Resolve();

        Assert.Equal([0, 1, 2], await Pipeline.StreamAsync(profile, "", cancellationToken: Token).Take(3).Select(step => step.Sequence).ToListAsync(Token));
    }

    [Fact]
    public async Task A_program_captures_live_and_the_recording_replays_to_the_same_tracks()
    {
        using var folder = new TempFolder();
        Campaign campaign = Campaigns.Write(folder["campaign"]);
        Profile profile = ProfileDraft.Load(campaign.ProfileFile, PluginCatalogue.Load()).With("source.folder", $"'{campaign.Recording}'").Resolve();

        CaptureResult live = await Pipeline.CaptureAsync(profile, new() { OutputFolder = folder["live"] }, new() { Duration = TimeSpan.FromSeconds(1) }, Token);
        await Pipeline.RunAsync(profile, live.RecordingFolder, new() { OutputFolder = folder["replay"] }, Token);

        Assert.Equal((10, 10, 0), (live.Steps, live.Summary.Steps, live.LostSnapshots.Sum()));
        Assert.True(File.ReadAllLines(folder["live/tracks.csv"]).Length > 5);
        Assert.Equal(File.ReadAllText(folder["live/tracks.csv"]), File.ReadAllText(folder["replay/tracks.csv"]));
    }

    [Plugin("own", "")]
    private sealed class OwnPlugin : Plugin<ICalibrator, NoSettings>, ICalibrator
    {
        public override ICalibrator Create(NoSettings settings, StageContext context)
        {
            context.Warn("Made by the program.");
            return this;
        }

        public bool Calibrate(Snapshot snapshot) => true;
    }

    private sealed class ListLogger : ILogger
    {
        public List<(LogLevel, string)> Entries { get; } = [];

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) => Entries.Add((logLevel, formatter(state, exception)));
    }
}
