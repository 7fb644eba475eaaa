namespace DMimo.Host;

/// <summary>Fuses, tracks and chooses APs, one step at a time.</summary>
internal sealed class CentralUnit(StageSet stages)
{
    private readonly Metered<IFusion> _fusion = stages.Create<IFusion>(Stage.Fusion);
    private readonly Metered<ITracker> _tracker = stages.Create<ITracker>(Stage.Tracker);
    private readonly Metered<IApSelector> _selector = stages.Create<IApSelector>(Stage.Selection);
    private double? _previousTimeS;

    public int LagSteps => Math.Max(1, _selector.Stage.LagSteps);

    /// <summary>The choice for one of the first steps, before there is any result.</summary>
    public IReadOnlyList<AccessPoint> SelectBlindly() => _selector.Call(0, 0, static (selector, _) => selector.Select(null, []));

    public StepResult Process(SourceStep step, IReadOnlyList<AccessPoint> selected, IReadOnlyList<ApReport> reports)
    {
        IReadOnlyList<Track> predicted = Predict(step.Sequence, step.TimeS);
        IReadOnlyList<ProxyMeasurement> proxies = _fusion.Call(step.Sequence, (step.TimeS, reports, predicted), static (fusion, x) => fusion.Fuse(x.TimeS, x.reports, x.predicted));
        var scan = new Scan(step.TimeS, proxies) { WasObserved = reports.Count > 0, Reports = reports };
        IReadOnlyList<Track> tracks = _tracker.Call(step.Sequence, scan, static (tracker, scan) => tracker.Update(scan));
        ProxyMeasurement[] fixes = [.. tracks.Select(track => track.Fix).OfType<ProxyMeasurement>()];
        return new(step.Sequence, step.TimeS)
        {
            SelectedAps = selected,
            Reports = reports,
            Proxies = fixes.Length > 0 ? fixes : proxies,
            Tracks = [.. tracks.Where(track => track.IsConfirmed)],
        };
    }

    /// <summary>What the tracker has learnt after the given step.</summary>
    public IReadOnlyList<LastingEstimate> Estimates(long sequence) =>
        _tracker.Call(sequence, 0, static (tracker, _) => tracker.Estimates());

    /// <summary>The choice for the step that lies the lag ahead, whose time is taken to follow at the latest pace.</summary>
    public IReadOnlyList<AccessPoint> SelectAfter(StepResult result)
    {
        IReadOnlyList<Track> predicted = Predict(result.Sequence, result.TimeS + LagSteps * (result.TimeS - _previousTimeS ?? 0));
        _previousTimeS = result.TimeS;
        return _selector.Call(result.Sequence, (result, predicted), static (selector, x) => selector.Select(x.result, x.predicted));
    }

    private IReadOnlyList<Track> Predict(long sequence, double timeS) => _tracker.Call(sequence, timeS, static (tracker, timeS) => tracker.Predict(timeS));
}
