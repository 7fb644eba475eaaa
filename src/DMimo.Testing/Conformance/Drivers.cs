using System.Runtime.CompilerServices;
using DMimo.Host;

namespace DMimo.Testing;

/// <summary>Calls each kind of stage as the host would. A driver yields once when its stages are made, and then what each step returned.</summary>
internal static class Drivers
{
    public static IAsyncEnumerable<object?> Drive(Trial trial) => trial.Subject.Stage switch
    {
        var stage when stage == Stage.Source => SourceDriver.Drive(trial),
        var stage when stage == Stage.Sink => Sink(trial),
        var stage when stage == Stage.Calibration => Lanes<ICalibrator>(trial, (calibrator, step, ap) => Lend(trial, step, ap, snapshot => Calibrate(calibrator, snapshot, trial.InputOf(step)))),
        var stage when stage == Stage.Extraction => Lanes<IPathExtractor>(trial, (extractor, step, ap) => Lend(trial, step, ap, snapshot => Extract(extractor, snapshot))),
        var stage when stage == Stage.Measurement => Lanes<IMeasurementModel>(trial, (model, step, ap) =>
            StepOf(trial, step).Reports.FirstOrDefault(report => report.Ap.Index == ap.Index) is { } report ? Whole(model.Transform(report.Paths)) : null),
        var stage when stage == Stage.Fusion => Steps(trial, () => trial.Create<IFusion>(), (fusion, step) =>
            Whole(fusion.Fuse(StepOf(trial, step).TimeS, StepOf(trial, step).Reports, step == 0 ? [] : trial.Reference.Steps[step - 1].Tracks))),
        var stage when stage == Stage.Tracker => Steps(trial, () => trial.Create<ITracker>(), (tracker, step) => Track(tracker, StepOf(trial, step))),
        _ => Steps(trial, () => trial.Create<IApSelector>(), (selector, step) => Select(selector, StepOf(trial, step), step == 0, trial.Reference.Site)),
    };

    public static IReadOnlyList<T> Whole<T>(IReadOnlyList<T>? items) =>
        items is not null && items.All(item => item is not null) ? items : throw new Violation("it returned null, or a list with null in it");

    private static StepResult StepOf(Trial trial, int step) => Inputs.Of(trial.Reference.Steps[step], trial.InputOf(step));

    private static async IAsyncEnumerable<object?> Steps<TStage>(Trial trial, Func<TStage> create, Func<TStage, int, object?> call)
    {
        TStage stage = create();
        yield return null;
        for (int step = 0; step < trial.Reference.Steps.Count; step++)
            yield return call(stage, step);
    }

    private static IAsyncEnumerable<object?> Lanes<TStage>(Trial trial, Func<TStage, int, AccessPoint, object?> call)
        where TStage : class
    {
        IReadOnlyList<AccessPoint> aps = trial.Reference.Site.Aps;
        return Steps(trial, () => aps.Select(trial.Create<TStage>).ToArray(), (stages, step) =>
        {
            object?[] results = new object?[aps.Count];
            foreach (AccessPoint ap in trial.ReversesLanes ? aps.Reverse() : aps)
                results[ap.Index] = call(stages[ap.Index], step, ap);
            return results;
        });
    }

    // Not inlined, so that no stack slot keeps the snapshot alive when the check looks for who does.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static object? Lend(Trial trial, int step, AccessPoint ap, Func<Snapshot, object?> call)
    {
        using Snapshot snapshot = Inputs.CopyOf(trial.Reference.Snapshots[step][ap.Index], trial.InputOf(step));
        trial.Lent.Add(new(snapshot));
        return call(snapshot);
    }

    private static Leaf[]? Calibrate(ICalibrator calibrator, Snapshot snapshot, Input input) => calibrator.Calibrate(snapshot) && input != Input.Nan ? [.. Leaves.Of(snapshot)] : null;

    private static PathSet Extract(IPathExtractor extractor, Snapshot snapshot)
    {
        PathSet? paths = extractor.Extract(snapshot);
        Whole(paths?.Paths);
        Violation.Unless(paths!.Envelope == snapshot.Envelope, "its paths do not carry the snapshot's envelope");
        return paths;
    }

    private static IReadOnlyList<Track> Track(ITracker tracker, StepResult step)
    {
        Leaf[] predicted = [.. Leaves.Of(Whole(tracker.Predict(step.TimeS)))];
        Whole(tracker.Predict(step.TimeS + 1));
        Violation.Unless(predicted.SequenceEqual(Leaves.Of(tracker.Predict(step.TimeS))), "Predict changes the tracker");
        Violation.Unless(predicted.All(leaf => leaf.IsFinite), "a predicted track is not finite");
        IReadOnlyList<Track> tracks = Whole(tracker.Update(new(step.TimeS, step.Proxies) { WasObserved = step.Reports.Count > 0, Reports = step.Reports }));
        Violation.Unless(tracks.DistinctBy(track => track.Label).Count() == tracks.Count, "two tracks have one label");
        return tracks;
    }

    private static IReadOnlyList<AccessPoint> Select(IApSelector selector, StepResult step, bool isFirst, Site site)
    {
        Violation.Unless(selector.LagSteps >= 1, "its LagSteps is below 1");
        for (int i = 0; isFirst && i < selector.LagSteps; i++)
            Whole(selector.Select(null, []));
        IReadOnlyList<AccessPoint> chosen = Whole(selector.Select(step, step.Tracks));
        Violation.Unless(chosen.Intersect(site.Aps).Count() == chosen.Count, "it chose an AP twice, or one that is not of the site");
        return chosen;
    }

    private static async IAsyncEnumerable<object?> Sink(Trial trial)
    {
        ISink sink = trial.Create<ISink>();
        yield return null;
        for (int step = 0; step < trial.Reference.Steps.Count; step++)
        {
            try
            {
                await sink.WriteAsync(StepOf(trial, step), trial.Cancellation);
            }
            catch (OperationCanceledException) when (trial.Cancellation.IsCancellationRequested)
            {
                break;
            }

            yield return null;
        }

        foreach ((string name, byte[] bytes) in trial.Reference.Files.Where(file => !File.Exists(Path.Combine(trial.OutputFolder, file.Key))))
            await File.WriteAllBytesAsync(Path.Combine(trial.OutputFolder, name), bytes);
        await sink.CompleteAsync();
        yield return Leaves.OfFiles(trial.OutputFolder);
    }
}
