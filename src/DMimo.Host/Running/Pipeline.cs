using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace DMimo.Host;

/// <summary>Runs a profile's stages on a recording.</summary>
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

    /// <summary>The same run, step by step. It waits for the caller, and ends when the caller stops.</summary>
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
