using DMimo.Formats.Results;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Testing;

/// <summary>The simulated scene that plugins are tried on.</summary>
internal static class Scene
{
    /// <summary>The length of the scene, and the most that is taken from a source, which may never end.</summary>
    public const int Steps = 20;

    private const string Name = "scene.yaml";

    public static ProfileDraft Draft(PluginCatalogue plugins)
    {
        using var reader = new StreamReader(typeof(Scene).Assembly.GetManifestResourceStream(Name)!);
        return ProfileDraft.Parse(reader.ReadToEnd(), Name, plugins);
    }

    /// <summary>Runs a profile and keeps every step. A simulated one is scored against its truth, and a live one without a recording is captured.</summary>
    public static async Task<Replay> ReplayAsync(Profile profile, string recording, RunOptions options, CancellationToken cancellationToken)
    {
        using var scratch = new ScratchFolder();
        await using var trial = new Trial(new(profile, profile[Stage.Source], null, recording));
        ISource source = trial.Create<ISource>();
        await trial.DisposeStagesAsync();
        var collector = new Collector();
        options = options with { Sinks = [collector], TruthFile = source is ISimulatedSource simulator ? WriteTruth(simulator, scratch.Path) : null };
        if (source is ILiveSource && recording.Length == 0)
        {
            // Recorded first and tracked then, so that a busy machine skips no step.
            await Capture.RunAsync(profile, new() { OutputFolder = scratch.Path, Steps = Steps }, null, isRecordOnly: true, cancellationToken);
            recording = Path.Combine(scratch.Path, CaptureKeys.FolderName);
        }

        RunSummary summary = await Pipeline.RunAsync(profile, recording, options, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        return new(summary, collector.Steps);
    }

    private static string WriteTruth(ISimulatedSource simulator, string folder)
    {
        string path = Path.Combine(folder, "truth.csv");
        TruthCsv.Write(path, simulator.Truth.Select(sample => new TruthSample(sample.TimeS, sample.Ue, sample.PositionM)));
        return path;
    }

    private sealed class Collector : ISink
    {
        public List<StepResult> Steps { get; } = [];

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            Steps.Add(result);
            return ValueTask.CompletedTask;
        }
    }
}
