using System.Runtime.ExceptionServices;
using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>The sinks and the scorer of one run. Whichever of them fails, what the others wrote is kept.</summary>
internal sealed class RunOutputs : IDisposable
{
    private readonly StageSet _stages;
    private readonly WarningLog _warnings;
    private readonly ResultFolder? _folder;
    private readonly IReadOnlyList<ISink> _callersSinks;
    private readonly List<Metered<ISink>> _sinks;
    private readonly Scorer? _scorer;

    /// <exception cref="InputException">The truth is unusable, or a file that must stay is in the results' way.</exception>
    public RunOutputs(Profile profile, RunOptions options, StageSet stages, WarningLog warnings, ResultFolder? folder)
    {
        (_stages, _warnings, _folder, _callersSinks) = (stages, warnings, folder, options.Sinks);
        StageChoice Standard(string name) => profile.Sinks.FirstOrDefault(sink => sink.Plugin.Name == name) ?? profile.DefaultSink(name);
        IEnumerable<StageChoice> sinks = folder is null ? profile.Sinks : profile.Sinks.Prepend(Standard("tables")).Append(Standard("report")).Distinct();

        folder?.Claim(options.TruthFile is null ? [] : [ResultFiles.Errors]);
        Truth? truth = options.TruthFile is { } file ? Truth.Load(file, profile.Settings.Truth) : null;
        _sinks = [.. sinks.Select(sink => stages.CreateSink(sink, folder?.Staging))];
        folder?.Claim(_sinks.SelectMany(sink => sink.Call(0, 0, static (sink, _) => sink.FileNames)));
        string? errorsFile = folder is null ? null : Path.Combine(folder.Staging, ResultFiles.Errors);
        _scorer = truth is null ? null : new(truth, profile.Site.Area, errorsFile, warnings.Add, profile.Settings.Truth.GateM);
    }

    /// <summary>The first failure of an output while it was finished.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    // The standard tables come first, and only with a folder.
    private int TableSinks => _folder is null ? 0 : 1;

    public async ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        _scorer?.Add(result.TimeS, result.Tracks);
        foreach (Metered<ISink> sink in _sinks)
            await sink.CallAsync(result.Sequence, (result, cancellationToken), static (sink, x) => Done(sink.WriteAsync(x.result, x.cancellationToken)));
        foreach (ISink sink in _callersSinks)
            await sink.WriteAsync(result, cancellationToken);
    }

    /// <summary>Finishes every output, and publishes the files.</summary>
    /// <param name="steps">The steps that were processed.</param>
    /// <param name="summarise">Makes the summary from the score.</param>
    /// <param name="writeSummary">Writes a summary to a path.</param>
    public async Task<RunSummary> FinishAsync(long steps, Func<Score?, RunSummary> summarise, Action<string, RunSummary> writeSummary)
    {
        foreach (Metered<ISink> sink in _sinks.Take(TableSinks))
            await AttemptAsync(() => CompleteAsync(sink, steps));
        Score? score = null;
        Attempt(() => score = _scorer?.Finish());
        RunSummary summary = summarise(score);
        int warningsKnown = _warnings.All.Count;
        bool isWritten = false;

        // A later sink reads the summary, which must hold what happened to the earlier ones.
        void UpdateSummary()
        {
            IReadOnlyList<RunWarning> warnings = _warnings.All;
            bool isComplete = summary.IsComplete && Failure is null;
            if (isWritten && warnings.Count == warningsKnown && isComplete == summary.IsComplete)
                return;
            summary = summary with { IsComplete = isComplete, WarningDetails = [.. summary.WarningDetails.Union(warnings.Skip(warningsKnown))] };
            (warningsKnown, isWritten) = (warnings.Count, true);
            if (_folder is not null)
                Attempt(() => Replace(Path.Combine(_folder.Staging, ResultFiles.Summary), path => writeSummary(path, summary)));
        }

        foreach (Metered<ISink> sink in _sinks.Skip(TableSinks))
        {
            UpdateSummary();
            await AttemptAsync(() => CompleteAsync(sink, steps));
        }

        UpdateSummary();
        foreach (ISink sink in _callersSinks)
            await AttemptAsync(sink.CompleteAsync);

        // A sink may write the last of its file only when it is disposed of.
        await AttemptAsync(() => _stages.DisposeAsync(Stage.Sink));
        UpdateSummary();
        bool isWhole = summary.IsComplete && Failure is null;
        return summary with { IsComplete = isWhole, ResultFolder = _folder?.Publish(isWhole) };
    }

    public void Dispose() => _scorer?.Dispose();

    private static async ValueTask CompleteAsync(Metered<ISink> sink, long steps)
    {
        try
        {
            await sink.CallAsync(steps, 0, static (sink, _) => Done(sink.CompleteAsync()));
        }
        catch (OperationCanceledException error)
        {
            // It was given no token, so this is its own failure and not the user's Ctrl-C.
            throw sink.Fault(steps, error);
        }
    }

    // No summary is better than half of one, or an outdated one.
    private static void Replace(string path, Action<string> write)
    {
        try
        {
            write(path);
        }
        catch
        {
            File.Delete(path);
            throw;
        }
    }

    private static async ValueTask<bool> Done(ValueTask work)
    {
        await work;
        return true;
    }

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            Note(error);
        }
    }

    private async ValueTask AttemptAsync(Func<ValueTask> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
        {
            Note(error);
        }
    }

    private void Note(Exception error)
    {
        Failure ??= ExceptionDispatchInfo.Capture(error);
        _warnings.Add("output-failed", $"An output could not be finished: {error.Message}");
    }
}
