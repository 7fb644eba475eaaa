using DMimo.Host;

namespace DMimo.Testing;

/// <summary>What came of a run through <see cref="PluginHarness.ReplayAsync"/>.</summary>
public sealed class Replay
{
    internal Replay(RunSummary summary, IReadOnlyList<StepResult> steps) => (Summary, Steps) = (summary, steps);

    /// <summary>The counts and times. Unless the plugin is a source, it has the errors against the scene's truth.</summary>
    public RunSummary Summary { get; }

    /// <summary>Every step, with the output of each stage.</summary>
    public IReadOnlyList<StepResult> Steps { get; }
}
