using System.Runtime.ExceptionServices;
using DMimo.Formats.Capture;

namespace DMimo.Host;

/// <summary>Records a live source and tracks at the same time. The recording comes first: it goes on whatever happens to the processing.</summary>
internal static class Capture
{
    /// <summary>Runs until <paramref name="stop"/> or the limit, which are its ordinary ends. There is no summary if it only records.</summary>
    public static async Task<(CaptureTally Tally, RunSummary? Summary)> RunAsync(Profile profile, RunOptions options, double? durationS, bool isRecordOnly, CancellationToken stop)
    {
        string folder = Path.Combine(options.OutputFolder!, CaptureKeys.FolderName);
        Recorder.RequireFree(folder);
        await using var run = new Run(profile, options with { Steps = null, Pace = false, OnProgress = (_, _) => { } }, CancellationToken.None);
        var source = CapturableSource.Of(run.Source, profile);
        using var acquisition = new Acquisition(source.Live, run.Context) { DurationS = durationS, MostSteps = options.Steps, OnProgress = options.OnProgress };
        var backlog = new StepBacklog(run.Context);
        Task<CaptureTally>? recording = null;

        async Task<CaptureTally> RecordAsync()
        {
            try
            {
                using var recorder = new Recorder(folder, profile.ToJson());
                return Report(await acquisition.RunAsync(recorder, backlog.Add, stop), folder, isRecordOnly, run.Context);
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
            summary = isRecordOnly ? null : await run.ExecuteAsync(folder, Start);
        }
        catch (Exception error) when (recording is not null)
        {
            failure = error;
            if (!recording.IsCompleted)
                run.Context.Warn($"Processing has failed, and the recording goes on: {error.Message}");
        }

        backlog.Complete();
        CaptureTally tally = await (recording ?? RecordAsync());
        if ((tally.Failure ?? failure) is { } first)
            ExceptionDispatchInfo.Throw(first);
        return (tally, summary);
    }

    private static CaptureTally Report(CaptureTally tally, string folder, bool isRecordOnly, StageContext context)
    {
        foreach (AccessPoint ap in context.Site.Aps.Where(ap => tally.Lost[ap.Index] > 0))
            context.Warn($"AP '{ap.Id}' lost {tally.Lost[ap.Index]} of {tally.Steps} snapshots.");
        if (tally.Late > 0 && !isRecordOnly)
            context.Warn($"{tally.Late} snapshots came too late for their step and were skipped. They are in the recording, so a replay uses them.");
        if (tally.Failure is not IOException disk)
            return tally;
        string message = FormattableString.Invariant($"The capture stopped after {tally.Steps / tally.RateHz:0.###} s, because {folder} cannot be written ({disk.Message.TrimEnd('.')}). What was recorded until then replays.");
        context.Warn(message);
        return tally with { Failure = new IOException(message, disk) };
    }
}
