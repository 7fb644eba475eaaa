using System.Collections.Concurrent;
using DMimo.Host;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace DMimo.Tests.Live.Rig;

/// <summary>A capture on a clock that only the test moves, so that no deadline depends on the machine's load.</summary>
internal sealed class ClockedCapture : ILogger, ISink, IDisposable
{
    private readonly ConcurrentQueue<string> _warnings = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task<CaptureResult> _run;
    private long _steps;
    private long _processed;

    public ClockedCapture(string profile, string output, (string Key, string Value)[] changes, bool isRecordOnly = false, ISink? sink = null, double? durationS = null)
    {
        ProfileDraft draft = changes.Aggregate(ProfileDraft.Load(profile, PluginCatalogue.Load()), (changed, change) => changed.With(change.Key, $"'{change.Value}'"));
        var options = new RunOptions { OutputFolder = output, Time = Clock, Logger = this, Sinks = sink is null ? [this] : [sink, this], OnProgress = (steps, _) => Volatile.Write(ref _steps, steps) };
        _run = Capture.RunAsync(draft.Resolve(), options, durationS, isRecordOnly, _stop.Token);
    }

    public FakeTimeProvider Clock { get; } = new(DateTimeOffset.UtcNow);

    /// <summary>The steps that have been recorded.</summary>
    public long Steps => Volatile.Read(ref _steps);

    /// <summary>The steps that have been tracked. One that still waits is skipped if the clock jumps.</summary>
    public long Processed => Volatile.Read(ref _processed);

    public bool HasEnded => _run.IsCompleted;

    public string Warnings => string.Join('\n', _warnings);

    public async Task<(CaptureTally Tally, RunSummary? Summary)> EndAsync()
    {
        CaptureResult result = await _run.WaitAsync(Wait.Longest);
        return (result.Tally, result.Summary);
    }

    public Task<(CaptureTally Tally, RunSummary? Summary)> StopAsync()
    {
        _stop.Cancel();
        return EndAsync();
    }

    /// <summary>Lets time pass until a condition holds.</summary>
    public Task TickUntilAsync(Func<bool> condition) => Wait.UntilAsync(() =>
    {
        Clock.Advance(TimeSpan.FromSeconds(0.02));
        return condition();
    });

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _processed);
        return ValueTask.CompletedTask;
    }

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) => _warnings.Enqueue(formatter(state, exception));

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable BeginScope<TState>(TState state) => null;

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }
}
