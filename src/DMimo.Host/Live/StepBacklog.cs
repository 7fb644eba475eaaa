using System.Runtime.CompilerServices;
using System.Threading.Channels;
using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>The live steps that wait for processing. Adding never waits: the oldest steps are skipped when they grow too many or too old.</summary>
internal sealed class StepBacklog(StageContext context)
{
    private const long MostBytes = 256 << 20;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly Channel<(LiveStep Step, long Added)> _steps = Channel.CreateUnbounded<(LiveStep, long)>();
    private long _bytes;
    private long _skipped;

    public void Add(LiveStep step)
    {
        long bytes = step.Bytes;
        if (!_steps.Writer.TryWrite((step, context.Time.GetTimestamp())))
        {
            step.Discard();
            return;
        }

        Interlocked.Add(ref _bytes, bytes);
        while (_steps.Reader.Count > 1 && _steps.Reader.TryPeek(out (LiveStep Step, long Added) oldest)
            && (Interlocked.Read(ref _bytes) > MostBytes || context.Time.GetElapsedTime(oldest.Added) > LongestWait) && Take() is { } taken)
        {
            Skip(taken.Step);
        }
    }

    /// <summary>No more steps are taken; those that wait can still be read.</summary>
    public void Complete() => _steps.Writer.TryComplete();

    public async IAsyncEnumerable<SourceStep> ReadAsync(DecoderSet decoders, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (await _steps.Reader.WaitToReadAsync(cancellationToken))
        {
            if (Take() is not var (step, added))
                continue;
            if (_steps.Reader.Count > 0 && context.Time.GetElapsedTime(added) > LongestWait)
                Skip(step);
            else
                yield return new(step.Sequence, step.Inputs[0].Envelope.TimeS, decoders.Admit(step.Inputs)) { SampledTimestamp = step.Sampled };
        }
    }

    private (LiveStep Step, long Added)? Take()
    {
        if (!_steps.Reader.TryRead(out (LiveStep Step, long Added) entry))
            return null;
        Interlocked.Add(ref _bytes, -entry.Step.Bytes);
        return entry;
    }

    private void Skip(LiveStep step)
    {
        if (Interlocked.Increment(ref _skipped) == 1)
        {
            context.Warn(
                "too-slow",
                FormattableString.Invariant($"Processing is too slow, and skips whole steps from {step.Inputs[0].Envelope.TimeS:0.###} s on. The recording keeps them all; replay it, or use --active-aps."));
        }

        step.Discard();
    }
}
