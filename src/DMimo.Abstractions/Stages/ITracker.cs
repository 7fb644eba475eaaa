namespace DMimo;

/// <summary>Follows UEs from step to step.</summary>
public interface ITracker
{
    /// <summary>Where the tracks, tentative ones too, will be at a later time. Changes nothing.</summary>
    IReadOnlyList<Track> Predict(double timeS);

    /// <summary>Moves on to the scan's time, takes its measurements, and returns the tracks.</summary>
    IReadOnlyList<Track> Update(Scan scan);

    /// <summary>What it has learnt of clocks and biases so far. The host asks when the run ends, for summary.json.</summary>
    IReadOnlyList<LastingEstimate> Estimates() => [];
}

/// <summary>The measurements of one step.</summary>
/// <param name="TimeS">The time of the step.</param>
/// <param name="Proxies">The positions that the fusion made of them.</param>
public sealed record Scan(double TimeS, IReadOnlyList<ProxyMeasurement> Proxies)
{
    /// <summary>False if no AP was observing, so that an empty scan is no missed detection.</summary>
    public bool WasObserved { get; init; } = true;

    /// <summary>The ranges and angles themselves: a report of each observing AP, in the order of the site.</summary>
    public IReadOnlyList<ApReport> Reports { get; init; } = [];
}
