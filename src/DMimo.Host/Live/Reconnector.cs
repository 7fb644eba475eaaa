using Polly;
using Polly.Timeout;

namespace DMimo.Host;

/// <summary>Keeps a receiver connected: a stall times out, and every failure is retried with back-off.</summary>
/// <param name="receiver">The receiver.</param>
/// <param name="onSnapshot">Takes each snapshot. Its time does not count as a stall.</param>
/// <param name="onFailure">Hears of each connection that failed or stalled, and says whether to try again.</param>
/// <param name="time">The clock.</param>
internal sealed class Reconnector(IReceiver receiver, Action<RawSnapshot> onSnapshot, Func<Exception, bool> onFailure, TimeProvider time)
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(2);

    // Some radios load their FPGA when they are opened.
    private static readonly TimeSpan LongestOpening = TimeSpan.FromMinutes(1);

    // A connection that delivered for this long was sound, so the back-off starts afresh after it.
    private static readonly TimeSpan Sound = TimeSpan.FromSeconds(5);

    private readonly ResiliencePipeline _opening = TimeoutOf(receiver.StallTimeout, LongestOpening, time);
    private readonly ResiliencePipeline _streaming = TimeoutOf(receiver.StallTimeout, TimeSpan.Zero, time);
    private readonly ResiliencePipeline<Ending> _retry = new ResiliencePipelineBuilder<Ending> { TimeProvider = time }.AddRetry(new()
    {
        ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Result == Ending.FailedSoon),
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        Delay = FirstDelay,
        MaxDelay = LongestDelay,
    }).Build();

    private enum Ending
    {
        Final,
        FailedSoon,
        FailedLate,
    }

    /// <summary>Blocks until the receiver ends, a failure is not to be retried, or <paramref name="stop"/> is signalled.</summary>
    public void Run(CancellationToken stop)
    {
        try
        {
            for (Ending ending = Ending.FailedLate; ending == Ending.FailedLate;)
                ending = _retry.Execute(Connect, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped between two attempts.
        }
    }

    private static ResiliencePipeline TimeoutOf(TimeSpan stall, TimeSpan extra, TimeProvider time) => stall <= TimeSpan.Zero
        ? ResiliencePipeline.Empty
        : new ResiliencePipelineBuilder { TimeProvider = time }.AddTimeout(new TimeoutStrategyOptions { TimeoutGenerator = _ => ValueTask.FromResult(stall + extra) }).Build();

    // A receiver may answer a stall's cancellation by ending, or by any exception. Either is the stall.
    private static bool Next((IEnumerator<RawSnapshot> Snapshots, CancellationTokenSource Connection) state, CancellationToken stall)
    {
        using CancellationTokenRegistration stalling = stall.Register(state.Connection.Cancel);
        try
        {
            bool hasNext = state.Snapshots.MoveNext();
            stall.ThrowIfCancellationRequested();
            return hasNext;
        }
        catch (Exception) when (stall.IsCancellationRequested)
        {
            throw new OperationCanceledException(stall);
        }
    }

    private Ending Connect(CancellationToken stop)
    {
        using var connection = CancellationTokenSource.CreateLinkedTokenSource(stop);
        long? first = null;
        try
        {
            using IEnumerator<RawSnapshot> snapshots = receiver.Receive(connection.Token).GetEnumerator();
            while ((first is null ? _opening : _streaming).Execute(Next, (snapshots, connection), CancellationToken.None))
            {
                first ??= time.GetTimestamp();
                onSnapshot(snapshots.Current);
            }

            return Ending.Final;
        }
        catch (Exception error)
        {
            Exception reason = error is TimeoutRejectedException stall ? new TimeoutException(FormattableString.Invariant($"it sent nothing for {stall.Timeout.TotalSeconds:0.###} s")) : error;
            if (stop.IsCancellationRequested || !onFailure(reason))
                return Ending.Final;
            return first is { } since && time.GetElapsedTime(since) >= Sound ? Ending.FailedLate : Ending.FailedSoon;
        }
    }
}
