using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace DMimo.Host;

/// <summary>Runs a profile's stages on a recording or a live source.</summary>
public static class Pipeline
{
    /// <summary>
    /// Runs to the end, or until it is cancelled; then the summary says that it is not complete. The results of a run that was
    /// cancelled or failed stay valid, and never replace earlier ones: they go to a folder <c>incomplete</c> beside those.
    /// </summary>
    /// <exception cref="InputException">The recording, the truth or a setting is unusable, or the results would overwrite a file that must stay.</exception>
    /// <exception cref="PluginException">A plugin failed.</exception>
    public static async Task<RunSummary> RunAsync(Profile profile, string recording, RunOptions options, CancellationToken cancellationToken = default)
    {
        await using var run = new Run(profile, options, recording, cancellationToken);
        return await run.ExecuteAsync(new(recording));
    }

    /// <summary>
    /// Records a live source and tracks at once, as <c>dmimo capture</c> does. Cancelling is an ordinary end, and keeps everything.
    /// The recording goes on if the processing fails, and the failure is thrown at the end.
    /// </summary>
    /// <param name="profile">A profile whose source is an <see cref="ILiveSource"/>.</param>
    /// <param name="options">It needs an output folder. Its sinks get each step as it is tracked.</param>
    /// <param name="capture">When to stop.</param>
    /// <param name="cancellationToken">Ends the capture.</param>
    /// <exception cref="InputException">The source is not live, its set-up is wrong, or the folder holds a recording already.</exception>
    /// <exception cref="PluginException">A plugin failed.</exception>
    /// <exception cref="IOException">The recording could not be written to its end.</exception>
    public static Task<CaptureResult> CaptureAsync(
        Profile profile, RunOptions options, CaptureOptions? capture = null, CancellationToken cancellationToken = default)
    {
        if (options.OutputFolder is null)
            throw new ArgumentException("A capture needs an output folder for its recording.", nameof(options));
        if (capture?.Duration <= TimeSpan.Zero)
            throw new ArgumentException("The duration must be above zero.", nameof(capture));
        return Capture.RunAsync(profile, options, capture?.Duration?.TotalSeconds, capture?.IsRecordOnly ?? false, cancellationToken);
    }

    /// <summary>A replay, step by step. It waits for the caller, and ends when the caller stops.</summary>
    public static async IAsyncEnumerable<StepResult> StreamAsync(Profile profile, string recording, RunOptions? options = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        options ??= new();
        var results = Channel.CreateBounded<StepResult>(4);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        async Task ProduceAsync()
        {
            try
            {
                await RunAsync(profile, recording, options with { Sinks = [.. options.Sinks, new ChannelSink(results.Writer)] }, stop.Token);
            }
            finally
            {
                results.Writer.Complete();
            }
        }

        Task run = Task.Run(ProduceAsync, CancellationToken.None);
        try
        {
            await foreach (StepResult result in results.Reader.ReadAllAsync(cancellationToken))
                yield return result;
        }
        finally
        {
            await stop.CancelAsync();
            await run;
        }
    }

    private sealed class ChannelSink(ChannelWriter<StepResult> writer) : ISink
    {
        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => writer.WriteAsync(result, cancellationToken);
    }
}
