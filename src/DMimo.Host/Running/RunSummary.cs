using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>What a run did. summary.json holds the same.</summary>
public sealed record RunSummary
{
    internal RunSummary()
    {
    }

    /// <summary>False if the run was cancelled or failed before the end.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>The steps that were processed.</summary>
    public long Steps { get; internal init; }

    /// <summary>The steps that the source lost or skipped.</summary>
    public long Dropped { get; internal init; }

    /// <summary>The snapshots that paths were extracted from.</summary>
    public long ApSnapshots { get; internal init; }

    /// <summary>How often an AP was selected but had no usable data.</summary>
    public long ApSnapshotsMissing { get; internal init; }

    /// <summary>The wall time from the first snapshot to the last output.</summary>
    public double ProcessingS { get; internal init; }

    /// <summary>The time that threads spent in each stage, by its section in the profile.</summary>
    public IReadOnlyDictionary<string, double> StageCpuS { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The median of <see cref="StepResult.Latency"/>, to about 2 %.</summary>
    public double MedianLatencyS { get; internal init; }

    /// <summary>Its 99th percentile.</summary>
    public double P99LatencyS { get; internal init; }

    /// <summary>The texts of the distinct warnings.</summary>
    public IReadOnlyList<string> Warnings => [.. WarningDetails.Select(warning => warning.Text)];

    /// <summary>The same warnings with their codes.</summary>
    public IReadOnlyList<RunWarning> WarningDetails { get; internal init; } = [];

    /// <summary>What the tracker learnt of clocks and biases.</summary>
    public IReadOnlyList<LastingEstimate> Estimates { get; internal init; } = [];

    /// <summary>The errors, if truth was given and overlaps the recording.</summary>
    public Score? Score { get; internal init; }

    /// <summary>Where the result files are, if any were written.</summary>
    public string? ResultFolder { get; internal init; }

    /// <summary>Whether a report was asked for, so that one in the folder is this run's.</summary>
    internal bool HasReport { get; init; }

    /// <summary>The counts of a central unit's messages.</summary>
    internal JsonObject? Transport { get; init; }
}
