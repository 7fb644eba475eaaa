using System.Runtime.InteropServices;
using DMimo.Host;
using Microsoft.Win32.SafeHandles;

namespace DMimo.Testing;

/// <summary>The rules of <see cref="ConformanceCheck"/>, the same for every stage.</summary>
/// <param name="subject">The plugin.</param>
/// <param name="patience">How long it may take to notice a cancellation.</param>
/// <param name="cancellation">Stops the check itself.</param>
internal sealed class Checks(Subject subject, TimeSpan patience, CancellationToken cancellation)
{
    // The usual number of steps that the host has in flight.
    private const int StepsInFlight = 4;

    private bool IsSource => subject.Stage == Stage.Source;

    public Task RunAsync(ConformanceCheck check) => check switch
    {
        ConformanceCheck.Results => ResultsAsync(),
        ConformanceCheck.Cancellation => CancellationAsync(),
        ConformanceCheck.Disposal => DisposalAsync(),
        ConformanceCheck.Determinism => DeterminismAsync(),
        ConformanceCheck.EmptyInput => IsSource ? EmptyRecordingAsync() : FiniteAsync(step => step is < 2 or 10 or 11 ? Input.Empty : Input.Ordinary),
        ConformanceCheck.NanInput => FiniteAsync(step => step == 8 ? Input.Nan : Input.Ordinary),
        _ => BuffersNotKeptAsync(),
    };

    private static string? Difference(List<Leaf[]> first, List<Leaf[]> second)
    {
        int step = first.Zip(second).TakeWhile(pair => pair.First.SequenceEqual(pair.Second)).Count();
        if (step == Math.Min(first.Count, second.Count))
            return first.Count == second.Count ? null : $"there are {first.Count} steps, and then {second.Count}";
        (Leaf? one, Leaf? other) = first[step].Zip(second[step]).FirstOrDefault(pair => pair.First != pair.Second);
        return one is null ? $"in step {step} the results differ in number" : $"in step {step} {one}, and then {other}";
    }

    private static void Release(object? result)
    {
        foreach (ApInput input in (result as SourceStep)?.Inputs ?? [])
            input.Dispose();
    }

    private static Leaf[] Take(object? result)
    {
        Leaf[] leaves = [.. Leaves.Of(result)];
        Release(result);
        return leaves;
    }

    /// <summary>Each step's result, looked at only after some more steps were made.</summary>
    private static async Task<List<Leaf[]>> ResultsOfAsync(Trial trial, int delaySteps = 0)
    {
        var results = new List<Leaf[]>();
        var inFlight = new Queue<object?>();
        try
        {
            await foreach (object? result in Drivers.Drive(trial).Skip(1))
            {
                trial.Cancellation.ThrowIfCancellationRequested();
                inFlight.Enqueue(result);
                if (inFlight.Count > delaySteps)
                    results.Add(Take(inFlight.Dequeue()));
            }
        }
        catch (Violation violation)
        {
            throw new Violation($"in step {results.Count + inFlight.Count} {violation.Message}");
        }

        return [.. results, .. inFlight.Select(Take)];
    }

    private async Task<List<Leaf[]>> ResultsOfNewTrialAsync(bool reversesLanes = false)
    {
        await using var trial = new Trial(subject) { Cancellation = cancellation, ReversesLanes = reversesLanes };
        return await ResultsOfAsync(trial);
    }

    private async Task ResultsAsync() => Violation.Unless(await FiniteAsync(_ => Input.Ordinary) > 0, "it delivered no step");

    private async Task<int> FiniteAsync(Func<int, Input> inputOf)
    {
        await using var trial = new Trial(subject) { Cancellation = cancellation, InputOf = inputOf };
        List<Leaf[]> results = await ResultsOfAsync(trial);
        foreach ((int step, Leaf[] leaves) in results.Index())
        {
            if (Array.Find(leaves, leaf => !leaf.IsFinite) is { } bad)
                throw new Violation($"in step {step} {bad}");
        }

        return results.Count;
    }

    private async Task EmptyRecordingAsync()
    {
        if (subject.Recording.Length == 0)
            return;
        using var scratch = new ScratchFolder();
        string empty = Directory.Exists(subject.Recording) ? scratch.Path : Path.Combine(scratch.Path, Path.GetFileName(subject.Recording));
        if (empty != scratch.Path)
            await File.WriteAllBytesAsync(empty, [], cancellation);
        await using var trial = new Trial(subject with { Recording = empty }) { Cancellation = cancellation };
        try
        {
            await foreach (SourceStep step in Drivers.Drive(trial).OfType<SourceStep>())
                Violation.Unless(step.Inputs.Count == 0, "it delivered data from an empty recording");
        }
        catch (InputException)
        {
            // That is how a source refuses.
        }
    }

    private async Task DeterminismAsync()
    {
        if (Difference(await ResultsOfNewTrialAsync(), await ResultsOfNewTrialAsync(reversesLanes: true)) is { } difference)
            throw new Violation($"two runs differ: {difference}");
    }

    private async Task BuffersNotKeptAsync()
    {
        await using var trial = new Trial(subject) { Cancellation = cancellation };
        List<Leaf[]> late = await ResultsOfAsync(trial, StepsInFlight);
        if (trial.Lent.Count > 0)
            GC.Collect();
        Violation.Unless(!trial.Lent.Any(snapshot => snapshot.IsAlive), "it still refers to a snapshot after its call returned, when the buffer is back in the pool");

        // Results that differ anyway are a matter for the check of determinism.
        List<Leaf[]> prompt = await ResultsOfNewTrialAsync();
        if (Difference(prompt, late) is { } difference && Difference(prompt, await ResultsOfNewTrialAsync()) is null)
            throw new Violation($"a later call changes what it returned: {difference}");
    }

    private async Task DisposalAsync()
    {
        foreach (int steps in new[] { 0, 3, int.MaxValue - 1 })
        {
            var handles = new HashSet<SafeHandle>();
            await using (var trial = new Trial(subject) { Cancellation = cancellation })
            {
                await foreach (object? result in Drivers.Drive(trial).Take(steps + 1))
                {
                    handles.UnionWith(Handles.HeldBy(trial.Live));
                    Release(result);
                }

                await trial.DisposeStagesAsync();
            }

            if (handles.FirstOrDefault(handle => !handle.IsClosed) is { } open)
                throw new Violation($"it leaves a {(open is SafeFileHandle ? "file" : "socket")} open when the run ends{(steps <= 3 ? $" after {steps} steps" : "")}");
        }
    }

    private async Task CancellationAsync()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var isUnderWay = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task run = Task.Run(() => RunUntilCancelledAsync(stop, isUnderWay), CancellationToken.None);

        // A plugin that waits for a device or a reader never gets under way, and is cancelled in its wait.
        await Task.WhenAny(run, isUnderWay.Task, Task.Delay(TimeSpan.FromSeconds(2), cancellation));
        await stop.CancelAsync();
        try
        {
            await run.WaitAsync(patience, cancellation);
        }
        catch (TimeoutException) when (!run.IsCompleted)
        {
            throw new Violation(FormattableString.Invariant($"it is still busy {patience.TotalSeconds} s after the run was cancelled"));
        }
    }

    private async Task RunUntilCancelledAsync(CancellationTokenSource stop, TaskCompletionSource isUnderWay)
    {
        await using var trial = new Trial(subject) { Cancellation = stop.Token };
        (int steps, int late) = (0, 0);
        try
        {
            await foreach (object? result in Drivers.Drive(trial).Skip(1))
            {
                Release(result);
                late += trial.Cancellation.IsCancellationRequested ? 1 : 0;
                Violation.Unless(!IsSource || late <= StepsInFlight, "it goes on delivering steps after the run was cancelled");
                if (late > StepsInFlight && subject.Stage != Stage.Sink)
                    break;
                if (++steps == 2)
                {
                    await stop.CancelAsync();
                    isUnderWay.SetResult();
                }
            }
        }
        catch (OperationCanceledException) when (trial.Cancellation.IsCancellationRequested)
        {
            // That is how a stage gives up.
        }
    }
}
