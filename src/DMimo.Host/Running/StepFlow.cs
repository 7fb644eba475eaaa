using System.Threading.Channels;

namespace DMimo.Host;

/// <summary>
/// Moves steps from the source through the lanes to the central unit. The source may hand out a step only with a choice of APs
/// for it, and the central unit makes one choice for each step that it finishes. That bounds the work in flight, and makes the
/// result independent of timing. A failure travels down the channels behind the steps before it, so those are all delivered.
/// </summary>
internal sealed class StepFlow
{
    private readonly Metered<ISource> _source;
    private readonly Lane[] _lanes;
    private readonly CentralUnit _central;
    private readonly RunOptions _options;
    private readonly IRemoteLanes? _remote;
    private readonly Channel<IReadOnlyList<AccessPoint>> _choices;
    private readonly Channel<ApInput>[] _inputs;
    private readonly Channel<ApReport?>[] _reports;
    private readonly Channel<StepInFlight> _steps;

    public StepFlow(Site site, StageSet stages, WarningLog warnings, RunOptions options, IRemoteLanes? remote)
    {
        (_source, _options, _remote) = (stages.Source, options, remote);
        _lanes = [.. site.Aps.Select(ap => new Lane(ap, stages, warnings, isRemote: remote is not null))];
        _central = new(stages);
        (_choices, _steps) = (Bounded<IReadOnlyList<AccessPoint>>(), Bounded<StepInFlight>());
        (_inputs, _reports) = ([.. _lanes.Select(_ => Bounded<ApInput>())], [.. _lanes.Select(_ => Bounded<ApReport?>())]);
    }

    public long Steps { get; private set; }

    public long Dropped { get; private set; }

    public long Reports { get; private set; }

    public long Missing { get; private set; }

    public long Extracted => _lanes.Sum(lane => lane.Extracted);

    public long? FirstStepTimestamp { get; private set; }

    public IReadOnlyList<LastingEstimate> Estimates => _central.Estimates(Steps);

    private TimeSpan Elapsed => _options.Time.GetElapsedTime(FirstStepTimestamp!.Value);

    /// <summary>Runs to the end of the source. Cancelling stops the source, and the steps in flight are still delivered.</summary>
    public async Task RunAsync(Func<CancellationToken, IAsyncEnumerable<SourceStep>> read, Func<StepResult, ValueTask> deliver, CancellationToken cancellationToken)
    {
        for (int i = 0; i < _central.LagSteps; i++)
            Choose(null, _central.SelectBlindly());

        // Every await below resumes on this scheduler, so no more than the given number of threads ever work at once.
        TaskScheduler workers = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Math.Clamp(_options.Threads, 1, Math.Max(2, Environment.ProcessorCount))).ConcurrentScheduler;
        Task Start(Func<Task> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, workers).Unwrap();
        using var stopSource = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task[] upstream = [Start(() => DispatchAsync(read, stopSource.Token)), .. _lanes.Select((_, ap) => Start(() => WorkLaneAsync(ap)))];
        try
        {
            await Start(() => CollectAsync(deliver));
        }
        finally
        {
            await stopSource.CancelAsync();
            await Task.WhenAll(upstream);
        }
    }

    // There is room for every step in flight, so a write never has to wait.
    private Channel<T> Bounded<T>() => Channel.CreateBounded<T>(new BoundedChannelOptions(_central.LagSteps) { SingleReader = true, SingleWriter = true });

    private void Choose(StepResult? latest, IReadOnlyList<AccessPoint> active)
    {
        _choices.Writer.TryWrite(active);
        _remote?.Choose(latest, active);
    }

    private async Task DispatchAsync(Func<CancellationToken, IAsyncEnumerable<SourceStep>> read, CancellationToken cancellationToken)
    {
        Exception? failure = null;
        try
        {
            await using IAsyncEnumerator<SourceStep> steps = _source.Call(0, read, (_, read) => read(cancellationToken).GetAsyncEnumerator(cancellationToken));
            SourceStep? previous = null;
            double? firstTimeS = null;
            for (long count = 0; count != _options.Steps; count++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                IReadOnlyList<AccessPoint> selected = await _choices.Reader.ReadAsync(cancellationToken);
                if (!await _source.CallAsync(previous?.Sequence + 1 ?? 0, steps, static (_, steps) => steps.MoveNextAsync()))
                    break;
                FirstStepTimestamp ??= _options.Time.GetTimestamp();
                firstTimeS ??= steps.Current.TimeS;
                TimeSpan due = steps.Current.SampledTimestamp is { } sampled ? _options.Time.GetElapsedTime(FirstStepTimestamp.Value, sampled)
                    : _options.Pace ? TimeSpan.FromSeconds(steps.Current.TimeS - firstTimeS.Value) : Elapsed;
                if (due - Elapsed is { Ticks: > 0 } early)
                    await Task.Delay(early, _options.Time, cancellationToken);
                Dispatch(steps.Current, previous, _remote?.ActiveIn(steps.Current, selected) ?? selected, due < Elapsed ? due : Elapsed);
                previous = steps.Current;
            }
        }
        catch (Exception error)
        {
            failure = error;
        }

        _steps.Writer.Complete(failure);
        foreach (Channel<ApInput> input in _inputs)
            input.Writer.Complete();
    }

    private void Dispatch(SourceStep step, SourceStep? previous, IReadOnlyList<AccessPoint> selected, TimeSpan due)
    {
        if (!double.IsFinite(step.TimeS) || step.Sequence <= previous?.Sequence || step.TimeS < previous?.TimeS)
            throw _source.Fault(step.Sequence, new InvalidOperationException("Steps must come in rising order of sequence and time."));
        bool[] isWanted = new bool[_lanes.Length];
        foreach (AccessPoint ap in selected)
            isWanted[ap.Index] = true;
        var working = new List<int>(selected.Count);
        foreach (ApInput input in step.Inputs)
        {
            int ap = input.Envelope.Ap.Index;
            if (isWanted[ap] && _inputs[ap].Writer.TryWrite(input))
                working.Add(ap);
            else
                input.Dispose();
            isWanted[ap] = false;
        }

        working.Sort();

        // A live run counts from 0, so it can have skipped steps before its first.
        long dropped = step.Sequence - previous?.Sequence - 1 ?? (step.SampledTimestamp is null ? 0 : step.Sequence);
        _steps.Writer.TryWrite(new(step, dropped, due, selected, working));
    }

    private async Task WorkLaneAsync(int ap)
    {
        bool hasFailed = false;
        await foreach (ApInput input in _inputs[ap].Reader.ReadAllAsync())
        {
            try
            {
                using (input)
                    _reports[ap].Writer.TryWrite(hasFailed ? null : _lanes[ap].Process(input));
            }
            catch (Exception error)
            {
                hasFailed = _reports[ap].Writer.TryComplete(error);
            }
        }
    }

    private async Task CollectAsync(Func<StepResult, ValueTask> deliver)
    {
        await foreach (StepInFlight step in _steps.Reader.ReadAllAsync())
        {
            var reports = new List<ApReport>(step.Working.Count);
            foreach (int ap in step.Working)
            {
                await _reports[ap].Reader.WaitToReadAsync();
                if (_reports[ap].Reader.TryRead(out ApReport? report) && report is not null)
                    reports.Add(report);
            }

            StepResult result = _central.Process(step.Source, step.Selected, reports) with { DroppedBefore = step.DroppedBefore, Latency = Elapsed - step.Due };
            Choose(result, _central.SelectAfter(result));
            await deliver(result);
            (Steps, Dropped, Reports, Missing) = (Steps + 1, Dropped + step.DroppedBefore, Reports + reports.Count, Missing + step.Selected.Count - reports.Count);
            _options.OnProgress(Steps, _options.Steps is { } most ? Math.Max((double)Steps / most, step.Source.Progress ?? 0) : step.Source.Progress);
        }
    }

    private sealed record StepInFlight(SourceStep Source, long DroppedBefore, TimeSpan Due, IReadOnlyList<AccessPoint> Selected, List<int> Working);
}
