namespace DMimo;

/// <summary>Everything that the pipeline made of one step.</summary>
/// <param name="Sequence">The number of the step.</param>
/// <param name="TimeS">The time of sampling.</param>
public sealed record StepResult(long Sequence, double TimeS)
{
    /// <summary>The steps that were lost or skipped just before this one.</summary>
    public long DroppedBefore { get; init; }

    /// <summary>The wall time from when the step was due, or else arrived, until its tracks were known.</summary>
    public TimeSpan Latency { get; init; }

    /// <summary>The APs that the selector had switched on.</summary>
    public IReadOnlyList<AccessPoint> SelectedAps { get; init; } = [];

    /// <summary>A report from each of them that had usable data, in the order of the site.</summary>
    public IReadOnlyList<ApReport> Reports { get; init; } = [];

    /// <summary>The positions behind the tracks: each <see cref="Track.Fix"/> if there is any, else what the fusion found.</summary>
    public IReadOnlyList<ProxyMeasurement> Proxies { get; init; } = [];

    /// <summary>The confirmed tracks.</summary>
    public IReadOnlyList<Track> Tracks { get; init; } = [];
}
