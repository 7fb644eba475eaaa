using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>
/// Receives from a live source, records, and hands on whole steps. Each receiver and the recorder have a thread of their own,
/// so processing, which fills the thread pool, can never hold them up.
/// </summary>
internal sealed class Acquisition : IDisposable
{
    private static readonly TimeSpan CommitInterval = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(10);

    private readonly StageContext _context;
    private readonly AwakeClock _awake;
    private readonly Timeline _timeline;
    private readonly Link[] _links;
    private readonly ArrivalQueue _queue;
    private readonly CancellationTokenSource _stop = new();
    private readonly long[] _received;
    private long _bytes;
    private long _steps;
    private long _dueSteps;
    private Exception? _failure;

    public Acquisition(ILiveSource source, StageContext context)
    {
        (_context, _timeline, _queue, _received) = (context, new(context.Time), new(context.Warn), new long[context.Site.Aps.Count]);
        IReadOnlyList<IReceiver> receivers = source.CreateReceivers();
        _awake = new(context.Time);
        void Enqueue(RawInput input, Circumstances circumstances, long sampled) =>
            _queue.Add(new(input, circumstances, sampled, context.Time.GetTimestamp(), _awake.GetTimestamp()));

        // Among several receivers, one that jumps ahead would make all the others late.
        double mostLeadS = receivers.Count > 1 ? 10 : 3600;
        _links = [.. receivers.Select(receiver => new Link(receiver, _timeline, mostLeadS, context, Enqueue))];
    }

    public double? DurationS { get; init; }

    public long? MostSteps { get; init; }

    /// <summary>Hears of the steps so far and their share of the whole, if that is known.</summary>
    public Action<long, double?> OnProgress { get; init; } = (_, _) => { };

    /// <summary>Runs until the limit, the end of all receivers or <paramref name="stop"/>, and closes the recording. What went wrong is in the tally.</summary>
    public Task<CaptureTally> RunAsync(Recorder? recorder, Action<LiveStep> emit, CancellationToken stop)
    {
        // Time-outs and back-off fire on the pool, and must not queue behind busy lanes.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 4), ports);
        return OnOwnThread(() =>
        {
            using CancellationTokenRegistration stopping = stop.Register(_stop.Cancel);
            return Run(recorder, emit);
        });
    }

    public void Dispose()
    {
        _stop.Dispose();
        _awake.Dispose();
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);

    private CaptureTally Run(Recorder? recorder, Action<LiveStep> emit)
    {
        var assembler = new StepAssembler(_context, emit);
        Task[] receiving = [.. _links.Select(link => OnOwnThread(() => Receive(link)))];
        Guard(() => Pump(receiving, recorder, assembler));
        _queue.Close();
        _stop.Cancel();
        long lostAtEnd = _steps > 0 ? Math.Max(0, _dueSteps - _steps) : 0;
        Guard(() => recorder?.Close(_steps + lostAtEnd, ap => _links.FirstOrDefault(link => link.Receiver.Aps.Any(own => own.Index == ap))?.Outage));
        assembler.Flush();
        Task.WaitAll(receiving, _failure is null ? TimeSpan.Zero : LongestShutdown);
        if (_steps == 0)
        {
            string reasons = string.Concat(_links.Select(link => link.Outage).OfType<string>().Distinct().Select(reason => $" ({reason})"));
            _failure ??= new InputException(string.Join(", ", _links.Select(link => link.Receiver.Name)), $"no snapshot arrived{reasons}", "Check that it is connected and running; dmimo devices lists what is attached.");
        }

        return new(_steps, _timeline.RateHz, _bytes, [.. _received.Select(count => _steps + lostAtEnd - count)], lostAtEnd, assembler.Late, _failure);
    }

    private void Pump(Task[] receiving, Recorder? recorder, StepAssembler assembler)
    {
        var limit = new CaptureLimit(DurationS, MostSteps, _timeline, _context.Site.Aps.Count, _awake);
        long committed = _context.Time.GetTimestamp();
        long? stopped = null;
        while (true)
        {
            // A driver that hangs must not keep the recording open.
            bool hasEnded = Array.TrueForAll(receiving, task => task.IsCompleted) || (stopped is { } since && _awake.GetElapsedTime(since) > LongestShutdown);
            if (hasEnded)
                _queue.Close();
            long now = _awake.GetTimestamp();
            if (_queue.Take() is { } arrival)
                Keep(arrival, limit, recorder, assembler);
            else if (hasEnded)
                return;
            else
                assembler.Advance(now);
            if (_context.Time.GetElapsedTime(committed) >= CommitInterval && recorder?.TryCommit() != false)
                committed = _context.Time.GetTimestamp();
            if (stopped is null && (_stop.IsCancellationRequested || limit.IsOver))
            {
                (stopped, _dueSteps) = (now, DueSteps(limit));
                _stop.Cancel();
            }
        }
    }

    // The steps that there should have been by now. Receivers that end by themselves owe none.
    private long DueSteps(CaptureLimit limit)
    {
        if (_steps == 0 || _failure is not null)
            return 0;
        if (limit.IsOver)
            return limit.End ?? 0;
        bool areAllAway = limit.IsSilent || Array.TrueForAll(_links, link => link.Outage is not null);
        return areAllAway ? Math.Min(limit.End ?? long.MaxValue, _timeline.StepAt(_context.Time.GetTimestamp())) : 0;
    }

    private void Keep(Arrival arrival, CaptureLimit limit, Recorder? recorder, StepAssembler assembler)
    {
        if (!limit.Admits(arrival))
        {
            arrival.Input.Dispose();
            return;
        }

        recorder?.Write(arrival.Input, arrival.Circumstances);
        _received[arrival.Input.Envelope.Ap.Index]++;
        _bytes += arrival.Input.Length;
        if (arrival.Input.Envelope.Sequence >= _steps)
            OnProgress(_steps = arrival.Input.Envelope.Sequence + 1, (double)_steps / limit.End);
        assembler.Add(arrival);
    }

    private bool Receive(Link link)
    {
        // A wrong set-up is best told at once. Later on, nothing that one receiver does may end the campaign.
        bool OnFailure(Exception error)
        {
            if (error is InputException && (!link.HasTried || _timeline.RateHz == 0))
            {
                Interlocked.CompareExchange(ref _failure, error, null);
                _stop.Cancel();
                return false;
            }

            link.Fail(error);
            return true;
        }

        return Guard(() =>
        {
            new Reconnector(link.Receiver, link.Add, OnFailure, _awake).Run(_stop.Token);
            link.End();
        });
    }

    private bool Guard(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, error, null);
            return false;
        }
    }
}

/// <summary>What a capture received.</summary>
/// <param name="Steps">The steps from the first snapshot to the last.</param>
/// <param name="RateHz">The steps in a second.</param>
/// <param name="Bytes">The bytes of all snapshots.</param>
/// <param name="Lost">The steps of each AP that never arrived.</param>
/// <param name="LostAtEnd">The steps that were due after the last one that arrived.</param>
/// <param name="Late">The snapshots that were recorded, but came too late for their step.</param>
/// <param name="Failure">What ended it early.</param>
internal sealed record CaptureTally(long Steps, double RateHz, long Bytes, IReadOnlyList<long> Lost, long LostAtEnd, long Late, Exception? Failure);
