namespace DMimo;

/// <summary>Delivers steps from a recording or a device. Creating one opens nothing.</summary>
public interface ISource
{
    /// <summary>What an AP's data will look like, as far as the profile tells. Bounds and AP selection rest on it.</summary>
    SignalDescription Describe(AccessPoint ap) => new();

    /// <summary>The steps, in rising order of sequence and time. The caller disposes of their inputs.</summary>
    /// <exception cref="InputException">The recording is missing or wholly unusable.</exception>
    IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken);
}

/// <summary>What a source is asked to read.</summary>
/// <param name="Path">The file or folder; empty if the user named none.</param>
public sealed record Recording(string Path)
{
    /// <summary>True for a recording through a cable, in which times do not matter.</summary>
    public bool IsCalibration { get; init; }
}

/// <summary>The data of all APs at one time.</summary>
/// <param name="Sequence">The number of the step. A number that is skipped counts as a dropped step.</param>
/// <param name="TimeS">The time of sampling.</param>
/// <param name="Inputs">At most one input for each AP. An AP without one is not observing.</param>
public sealed record SourceStep(long Sequence, double TimeS, IReadOnlyList<ApInput> Inputs)
{
    /// <summary>The share of the recording that has been read, from 0 to 1, if known.</summary>
    public double? Progress { get; init; }

    /// <summary>The clock's time stamp when a live step was sampled.</summary>
    internal long? SampledTimestamp { get; init; }
}

/// <summary>What a source delivers for one AP.</summary>
public sealed record SignalDescription
{
    /// <summary>A typical snapshot's layout, for a source of snapshots.</summary>
    public SnapshotLayout? Layout { get; init; }

    /// <summary>The deviation of a delay, for a source of paths that measures it.</summary>
    public double? DelayStdS { get; init; }

    /// <summary>The deviation of a polar angle, for a source of paths that measures it.</summary>
    public double? ThetaStdRad { get; init; }

    /// <summary>The deviation of an azimuth, for a source of paths that measures it.</summary>
    public double? PhiStdRad { get; init; }
}
