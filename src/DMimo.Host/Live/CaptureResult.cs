namespace DMimo.Host;

/// <summary>When a capture ends, and what it does besides recording.</summary>
public sealed record CaptureOptions
{
    /// <summary>Stops after this much has been recorded. Without it, only cancelling, a count of steps or the source ends it.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>Skips the processing, as for a back-to-back recording.</summary>
    public bool IsRecordOnly { get; init; }
}

/// <summary>What a capture recorded, and what it made of it.</summary>
public sealed class CaptureResult
{
    internal CaptureResult(string recordingFolder, CaptureTally tally, RunSummary? summary, IReadOnlyList<RunWarning> warnings) =>
        (RecordingFolder, Tally, Summary, Warnings) = (recordingFolder, tally, summary, warnings);

    /// <summary>The raw samples, which <see cref="Pipeline.RunAsync"/> replays.</summary>
    public string RecordingFolder { get; }

    /// <summary>The steps from the first snapshot to the last.</summary>
    public long Steps => Tally.Steps;

    /// <summary>How many snapshots never arrived, for each AP by its index.</summary>
    public IReadOnlyList<long> LostSnapshots => Tally.Lost;

    /// <summary>What the processing did; null if the capture only recorded.</summary>
    public RunSummary? Summary { get; }

    /// <summary>The distinct warnings of the recording and the processing.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; }

    internal CaptureTally Tally { get; }
}
