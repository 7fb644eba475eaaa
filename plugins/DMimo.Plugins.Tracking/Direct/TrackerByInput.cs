using DMimo.Antennas;
using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>
/// The direct tracker, unless the data come as positions: scans without reports, or the peaks of summed angular
/// likelihoods, which hold more than the paths do. The GM-PHD filter tracks those.
/// </summary>
internal sealed class TrackerByInput(DirectSettings settings, StageContext context) : ITracker
{
    private readonly AccessPoint[] _unmeasured = context.Site.Aps.All(ap => ap.Array is IdealArray) ? [.. context.Site.Aps] : [];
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
        IReadOnlyList<Track> tracks = _tracker.Update(_conventions.AnglesAreWrong ? scan with { Proxies = [] } : scan);
        return _unmeasured.Length > 0 ? [.. tracks.Select(WithPatternError)] : tracks;
    }

    private static bool HoldsPositions(Scan scan) => scan.Reports.Count == 0
        ? scan.Proxies.Count > 0
        : scan.Reports.Any(report => report.Paths.Likelihood is not null);

    // (Σ (I − u·uᵀ)/(σ·d)²)⁻¹, the covariance of a place from directions that are each off by σ.
    private Track WithPatternError(Track track)
    {
        var space = new FreeSpace(context.Site.Area);
        Mat3 information = space.AreaPrior;
        foreach (AccessPoint ap in _unmeasured)
        {
            var link = new LinkPrediction(ap, track.Position.MeanM);
            information += Math.Pow(Scene.UnmeasuredPatternRad * link.DistanceM, -2) * (Mat3.Identity - Mat3.Outer(link.Radial));
        }

        Mat3 covarianceM2 = track.Position.CovarianceM2 + space.Inverse(information);
        return track with { Position = track.Position with { CovarianceM2 = covarianceM2 } };
    }
}
