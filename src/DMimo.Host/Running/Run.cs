using System.Runtime.ExceptionServices;
using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>One run from its stages' creation to its published results.</summary>
internal sealed class Run : IAsyncDisposable
{
    private readonly Profile _profile;
    private readonly RunOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly WarningLog _warnings;
    private readonly StageSet _stages;
    private readonly List<Metered<ISink>> _sinks = [];
    private readonly RunMetrics _metrics = new();
    private ResultFolder? _folder;
    private Scorer? _scorer;

    public Run(Profile profile, RunOptions options, CancellationToken cancellation)
    {
        (_profile, _options, _cancellation, _warnings) = (profile, options, cancellation, new(options.Logger));
        Context = new(profile.Site) { Time = options.Time, Cancellation = cancellation, WarningHandler = _warnings.Add };
        _stages = new(profile, Context);
        foreach (string problem in profile.Draft.Plugins.Problems)
            _warnings.Add(problem);
    }

    public StageContext Context { get; }

    public ISource Source => _stages.Source.Stage;

    public Task<RunSummary> ExecuteAsync(Recording recording) => ExecuteAsync(recording.Path, cancellationToken => Source.ReadAsync(recording, cancellationToken));

    /// <param name="recording">How messages and the summary name the data.</param>
    /// <param name="read">Starts the steps, once all stages stand.</param>
    /// <param name="remote">The lanes, if they work on other machines.</param>
    public async Task<RunSummary> ExecuteAsync(string recording, Func<CancellationToken, IAsyncEnumerable<SourceStep>> read, IRemoteLanes? remote = null)
    {
        Truth? truth = _options.TruthFile is { } file ? Truth.Load(file, _profile.Settings.Truth) : null;
        var flow = new StepFlow(_profile.Site, _stages, _warnings, _options, remote);
        OpenOutputs(truth);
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
        RunSummary summary = await FinishAsync(flow, recording, remote, isComplete: failure is null);
        if (failure?.SourceException is not OperationCanceledException || !_cancellation.IsCancellationRequested)
            failure?.Throw();
        return summary;
    }

    public async ValueTask DisposeAsync()
    {
        using (_folder)
        using (_scorer)
            await _stages.DisposeAsync();
    }

    private void OpenOutputs(Truth? truth)
    {
        _folder = _options.OutputFolder is { } path ? new(path) : null;
        StageChoice Standard(string name) => _profile.Sinks.FirstOrDefault(sink => sink.Plugin.Name == name) ?? _profile.DefaultSink(name);
        IEnumerable<StageChoice> sinks = _folder is null ? _profile.Sinks : _profile.Sinks.Prepend(Standard("tables")).Append(Standard("report")).Distinct();
        _sinks.AddRange(sinks.Select(sink => _stages.CreateSink(sink, _folder?.Staging)));
        string? errorsFile = _folder is null ? null : Path.Combine(_folder.Staging, ResultFiles.Errors);
        _scorer = truth is null ? null : new(truth, _profile.Site.Area, errorsFile, _warnings.Add, _profile.Settings.Truth.GateM);
    }

    private async ValueTask DeliverAsync(StepResult result)
    {
        _metrics.Record(result);
        _scorer?.Add(result.TimeS, result.Tracks);
        foreach (Metered<ISink> sink in _sinks)
            await sink.CallAsync(result.Sequence, (result, _cancellation), static (sink, x) => Done(sink.WriteAsync(x.result, x._cancellation)));
        foreach (ISink sink in _options.Sinks)
            await sink.WriteAsync(result, _cancellation);
    }

    private async Task<RunSummary> FinishAsync(StepFlow flow, string recording, IRemoteLanes? remote, bool isComplete)
    {
        ValueTask<bool> CompleteAsync(Metered<ISink> sink) => sink.CallAsync(flow.Steps, 0, static (sink, _) => Done(sink.CompleteAsync()));
        int tables = _folder is null ? 0 : 1;
        foreach (Metered<ISink> sink in _sinks.Take(tables))
            await CompleteAsync(sink);
        Score? score = _scorer?.Finish();
        var summary = new RunSummary
        {
            IsComplete = isComplete,
            Steps = flow.Steps,
            Dropped = flow.Dropped,
            ApSnapshots = flow.Extracted,
            ApSnapshotsMissing = flow.Missing,
            ProcessingS = _options.Time.GetElapsedTime(flow.FirstStepTimestamp!.Value).TotalSeconds,
            StageCpuS = _stages.Seconds,
            MedianLatencyS = _metrics.LatencyS(0.5),
            P99LatencyS = _metrics.LatencyS(0.99),
            Warnings = _warnings.All,
            Score = score,
            Estimates = flow.Estimates,
        };
        summary = remote?.Amend(summary) ?? summary;
        if (_folder is not null)
            SummaryJson.Write(Path.Combine(_folder.Staging, ResultFiles.Summary), summary, _profile, recording, _options);

        // The tables are whole by now, so a sink that fails at the very end must not cost them.
        ExceptionDispatchInfo? failure = null;
        foreach (Metered<ISink> sink in _sinks.Skip(tables))
        {
            try
            {
                await CompleteAsync(sink);
            }
            catch (PluginException error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        foreach (ISink sink in _options.Sinks)
            await sink.CompleteAsync();
        summary = summary with { ResultFolder = _folder?.Publish(isComplete && failure is null) };
        if (isComplete)
            failure?.Throw();
        return summary;
    }

    private static async ValueTask<bool> Done(ValueTask work)
    {
        await work;
        return true;
    }
}
