namespace DMimo.Plugins.Dashboard;

/// <summary>An AP's latest report with the step that it was part of, and how often it was selected but had none.</summary>
internal sealed record ApState(ApReport? Report, StepResult? Step, long Missed);

/// <summary>The run at one moment. <paramref name="Idle"/> is the wall time since its latest step.</summary>
internal sealed record Moment(StepResult? Latest, long Steps, long Dropped, TimeSpan WorstLatency, TimeSpan Elapsed, TimeSpan Idle, ApState[] Aps);

/// <summary>The latest of a run. Its lock is only ever held to copy a few references, never while anything is encoded or sent.</summary>
internal sealed class LiveState(Site site, TimeProvider time)
{
    private static readonly TimeSpan LatencyWindow = TimeSpan.FromSeconds(0.5);

    private readonly Lock _lock = new();
    private readonly TaskCompletionSource _finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly long _start = time.GetTimestamp();
    private readonly ApState[] _aps = [.. site.Aps.Select(_ => new ApState(null, null, 0))];
    private StepResult? _latest;
    private long _steps;
    private long _dropped;
    private TimeSpan _latestAt;
    private TimeSpan _worstLatency;
    private TimeSpan _worstAt;

    public Task Finished => _finished.Task;

    public void Finish() => _finished.TrySetResult();

    public void Add(StepResult result)
    {
        TimeSpan now = time.GetElapsedTime(_start);
        lock (_lock)
        {
            (_latest, _latestAt, _steps, _dropped) = (result, now, _steps + 1, _dropped + result.DroppedBefore);

            // A peak is held for a while, because most steps of a fast run fall between two frames.
            if (result.Latency >= _worstLatency || now - _worstAt > LatencyWindow)
                (_worstLatency, _worstAt) = (result.Latency, now);
            foreach (ApReport report in result.Reports)
                _aps[report.Ap.Index] = new(report, result, _aps[report.Ap.Index].Missed);
            foreach (AccessPoint ap in result.SelectedAps)
            {
                if (!ReferenceEquals(_aps[ap.Index].Step, result))
                    _aps[ap.Index] = _aps[ap.Index] with { Missed = _aps[ap.Index].Missed + 1 };
            }
        }
    }

    public Moment Now()
    {
        TimeSpan now = time.GetElapsedTime(_start);
        lock (_lock)
            return new(_latest, _steps, _dropped, _worstLatency, now, now - _latestAt, [.. _aps]);
    }
}
