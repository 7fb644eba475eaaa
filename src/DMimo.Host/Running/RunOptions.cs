using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace DMimo.Host;

/// <summary>How to run a profile. None of these changes the tracks.</summary>
public sealed record RunOptions
{
    /// <summary>The folder for the result files, or null to write none.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>A truth table to score against. No stage sees it.</summary>
    public string? TruthFile { get; init; }

    /// <summary>The most threads that work at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops after this many steps.</summary>
    public long? Steps { get; init; }

    /// <summary>Replays at the speed at which it was recorded, instead of as fast as possible.</summary>
    public bool Pace { get; init; }

    /// <summary>More sinks, which get each step after the profile's own.</summary>
    public IReadOnlyList<ISink> Sinks { get; init; } = [];

    /// <summary>The clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Receives each distinct warning once, from any thread.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;

    /// <summary>Files that the same command reads in its other runs, and that this one must leave as they are.</summary>
    internal IReadOnlyList<string?> OtherInputs { get; init; } = [];

    /// <summary>Receives the number of finished steps and the share of the whole, if that is known.</summary>
    internal Action<long, double?> OnProgress { get; init; } = (_, _) => { };
}
