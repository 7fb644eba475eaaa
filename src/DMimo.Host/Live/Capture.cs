using System.Runtime.ExceptionServices;

namespace DMimo.Host;

/// <summary>Records a live source and tracks at the same time. The recording comes first: it goes on whatever happens to the processing.</summary>
internal static class Capture
{
    /// <summary>Runs until <paramref name="stop"/> or the limit, which are its ordinary ends. There is no summary if it only records.</summary>
    public static async Task<CaptureResult> RunAsync(Profile profile, RunOptions options, double? durationS, bool isRecordOnly, CancellationToken stop)
    {
        await using var run = new Run(profile, options with { Steps = null, Pace = false, OnProgress = (_, _) => { } }, null, CancellationToken.None);
        var raw = new LiveRecording(options.OutputFolder!, profile, run.Context) { IsProcessed = !isRecordOnly };
        var source = CapturableSource.Of(run.Source, profile);
        using var acquisition = new Acquisition(source.Live, run.Context) { DurationS = durationS, MostSteps = options.Steps, OnProgress = options.OnProgress };
        var backlog = new StepBacklog(run.Context);
        Task<CaptureTally>? recording = null;

        async Task<CaptureTally> RecordAsync()
        {
            try
            {
                CaptureTally tally = await raw.RecordAsync(acquisition, backlog.Add, stop);
                run.LostAtEnd = tally.LostAtEnd;
                return tally;
            }
            finally
            {
                backlog.Complete();
            }
        }

        // The devices open only once every stage stands, so a mistake in the profile is told before anything is recorded.
        IAsyncEnumerable<SourceStep> Start(CancellationToken cancellationToken)
        {
            recording = RecordAsync();
            return backlog.ReadAsync(source.CreateDecoders(), cancellationToken);
        }

        RunSummary? summary = null;
        Exception? failure = null;
        try
        {
            summary = isRecordOnly ? null : await run.ExecuteAsync(raw.Folder, Start);
        }
        catch (Exception error) when (recording is not null)
        {
            failure = error;
            if (!recording.IsCompleted)
                run.Context.Warn("processing-failed", $"Processing has failed, and the recording goes on: {error.Message}");
        }

        backlog.Complete();
        CaptureTally whole = await (recording ?? RecordAsync());
        if ((whole.Failure ?? failure) is { } first)
            ExceptionDispatchInfo.Throw(first);
        return new(raw.Folder, whole, summary, run.Warnings);
    }
}
