using System.Collections.Concurrent;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>Keeps a run's steps, and can hold the run at one so that a fault surely falls in its middle.</summary>
internal sealed class Watch(long holdAt = -1) : ISink
{
    private readonly TaskCompletionSource _held = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ConcurrentQueue<StepResult> Steps { get; } = [];

    public Task HeldAsync() => _held.Task.Soon();

    public void Release() => _released.SetResult();

    public async ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        Steps.Enqueue(result);
        if (result.Sequence == holdAt && _held.TrySetResult())
            await _released.Task.WaitAsync(cancellationToken);
    }
}
