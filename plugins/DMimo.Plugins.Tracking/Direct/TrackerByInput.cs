namespace DMimo.Plugins.Tracking;

/// <summary>
/// The direct tracker, unless the data come as positions: scans without reports, or the peaks of summed angular
/// likelihoods, which hold more than the paths do. The GM-PHD filter tracks those.
/// </summary>
internal sealed class TrackerByInput(DirectSettings settings, StageContext context) : ITracker
{
    private readonly Rounds _rounds = new(context.Site.Aps.Count);
    private ITracker _tracker = new DirectTracker(settings, context);
    private ConventionAudit? _conventions;

    public IReadOnlyList<Track> Predict(double timeS) => _tracker.Predict(timeS);

    public IReadOnlyList<LastingEstimate> Estimates() => _tracker.Estimates();

    public IReadOnlyList<Track> Update(Scan scan)
    {
        if (_conventions is null && HoldsPositions(scan))
        {
            _tracker = new GmPhdTracker(settings.ForPositions(), context.Site.Area);
            _conventions = new(new(context.Site, settings), context);
        }

        if (_conventions is null)
            return _tracker.Update(scan);
        if (_rounds.Add([.. scan.Reports.Select(report => View.Of(report, scan.TimeS))]))
            _conventions.Observe(_rounds.Latest(), scan.TimeS);
        return _tracker.Update(_conventions.AnglesAreWrong ? scan with { Proxies = [] } : scan);
    }

    private static bool HoldsPositions(Scan scan) => scan.Reports.Count == 0
        ? scan.Proxies.Count > 0
        : scan.Reports.Any(report => report.Paths.Likelihood is not null);
}
