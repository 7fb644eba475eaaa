using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;

namespace DMimo.Host;

/// <summary>One run from its stages' creation to its published results.</summary>
internal sealed partial class Run : IAsyncDisposable
{
    private readonly Profile _profile;
    private readonly RunOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly WarningLog _warnings;
    private readonly StageSet _stages;
    private readonly RunMetrics _metrics = new();
    private readonly ResultFolder? _folder;
    private RunOutputs? _outputs;

    /// <summary>Takes the output folder for itself.</summary>
    /// <param name="profile">The profile.</param>
    /// <param name="options">How to run it.</param>
    /// <param name="input">The recording that will be read, if there is one.</param>
    /// <param name="cancellation">Stops it.</param>
    public Run(Profile profile, RunOptions options, string? input, CancellationToken cancellation)
    {
        (_profile, _options, _cancellation, _warnings) = (profile, options, cancellation, new(options.Logger));
        Context = new(profile.Site) { Time = options.Time, Cancellation = cancellation, OnWarning = _warnings.Add };
        _stages = new(profile, Context);
        foreach (RunWarning warning in profile.Warnings)
            _warnings.Add(warning);
        if (options.OutputFolder is { } folder)
            _folder = new(folder, new([input, options.TruthFile, .. profile.Inputs, .. options.OtherInputs]));
    }

    public StageContext Context { get; }

    public IReadOnlyList<RunWarning> Warnings => _warnings.All;

    public ISource Source => _stages.Source.Stage;

    /// <summary>The steps that were lost after the last one that arrived, which leave no gap to be counted by.</summary>
    public long LostAtEnd { get; set; }

    public Task<RunSummary> ExecuteAsync(Recording recording) => ExecuteAsync(recording.Path, cancellationToken => Source.ReadAsync(recording, cancellationToken));

    /// <param name="recording">How messages and the summary name the data.</param>
    /// <param name="read">Starts the steps, once all stages stand.</param>
    /// <param name="remote">The lanes, if they work on other machines.</param>
    public async Task<RunSummary> ExecuteAsync(string recording, Func<CancellationToken, IAsyncEnumerable<SourceStep>> read, IRemoteLanes? remote = null)
    {
        _outputs = new(_profile, _options, _stages, _warnings, _folder);
        var flow = new StepFlow(_profile.Site, _stages, _warnings, _options, remote);
        ExceptionDispatchInfo? failure = null;
        try
        {
            await flow.RunAsync(read, DeliverAsync, _cancellation);
        }
        catch (Exception error) when (flow.Reports > 0)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        if (flow.Reports == 0)
            throw new InputException(recording.Length > 0 ? recording : _profile.PlaceOf("source"), "no AP has usable data in any step", "Check that the receivers were running, and that the profile's channels are theirs.");
        RunSummary summary = await _outputs.FinishAsync(
            flow.Steps,
            score => Summarise(flow, score, remote, isComplete: failure is null),
            (path, summary) => SummaryJson.Write(path, summary, _profile, recording, _options));

        bool isCancelled = failure?.SourceException is OperationCanceledException && _cancellation.IsCancellationRequested;
        if (!isCancelled && (failure ?? _outputs.Failure) is { } first)
        {
            if (summary.ResultFolder is { } kept)
                LogKept(_options.Logger, kept);
            first.Throw();
        }

        return summary;
    }

    public async ValueTask DisposeAsync()
    {
        using (_folder)
        using (_outputs)
            await _stages.DisposeAsync();
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "What was finished is in {Folder}.")]
    private static partial void LogKept(ILogger logger, string folder);

    private ValueTask DeliverAsync(StepResult result)
    {
        _metrics.Record(result);
        return _outputs!.WriteAsync(result, _cancellation);
    }

    private RunSummary Summarise(StepFlow flow, Score? score, IRemoteLanes? remote, bool isComplete)
    {
        var summary = new RunSummary
        {
            IsComplete = isComplete,
            Steps = flow.Steps,
            Dropped = flow.Dropped + LostAtEnd,
            ApSnapshots = flow.Extracted,
            ApSnapshotsMissing = flow.Missing,
            ProcessingS = _options.Time.GetElapsedTime(flow.FirstStepTimestamp!.Value).TotalSeconds,
            StageCpuS = _stages.Seconds,
            MedianLatencyS = _metrics.LatencyS(0.5),
            P99LatencyS = _metrics.LatencyS(0.99),
            WarningDetails = _warnings.All,
            HasReport = _profile.Sinks.Any(sink => sink.Plugin.Name == "report"),
            Score = score,
            Estimates = flow.Estimates,
        };
        return remote?.Amend(summary) ?? summary;
    }
}
