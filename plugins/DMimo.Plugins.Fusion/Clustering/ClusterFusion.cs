namespace DMimo.Plugins.Fusion;

/// <summary>Groups the APs' measurements by UE, where the paper uses Li et al. (2017). docs/method.md tells how our search differs.</summary>
internal sealed class ClusterFusion(ClusteringSettings settings, Site site, AgreementWatch watch) : IFusion
{
    private const int WellSupported = 3;

    // One range fits a whole circle, and two fit two points. Of places that fit alike, the one where a UE is expected wins.
    private const double TieBreak = 3;

    private readonly ClusterFit _fit = new(site, settings.DetectionProbability);
    private readonly Neighbourhood _neighbourhood = new();
    private readonly LikelihoodFit _likelihoodFit = new(site.Area);
    private readonly ApNoise[] _noise = [.. site.Aps.Select(_ => new ApNoise())];

    public IReadOnlyList<ProxyMeasurement> Fuse(double timeS, IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted)
    {
        bool hasLikelihoods = reports.Count > 0 && reports.All(report => report.Paths.Likelihood is not null);
        IEnumerable<ProxyMeasurement> found = hasLikelihoods ? _likelihoodFit.Fuse(reports, predicted) : FromClusters(reports, predicted);
        ProxyMeasurement[] proxies = [.. found.Select(proxy => proxy with { LastingCovarianceM2 = settings.LastingShare * proxy.Position.CovarianceM2 })];
        watch.Observe(reports, proxies, predicted);
        return proxies;
    }

    private IEnumerable<ProxyMeasurement> FromClusters(IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted)
    {
        ApView[] views = ViewsOf(reports);
        List<Cluster> clusters = Choose(Search(views, predicted), views);
        if (settings.RejectEchoes)
            clusters = WithoutEchoes(clusters, predicted);
        foreach (Cluster cluster in clusters.Where(cluster => settings.LearnNoise && cluster.Support.Length >= WellSupported))
        {
            foreach (Sighting sighting in cluster.Support)
                _noise[sighting.Ap.Index].Learn(cluster, sighting);
        }

        return clusters.Select(cluster => new ProxyMeasurement(cluster.Position with { MeanM = site.Area.Clamp(cluster.Position.MeanM) })
        {
            Evidence = cluster.Evidence,
            Support = [.. cluster.Support.Select(sighting => (sighting.Ap, sighting.Measurement))],
        });
    }

    private ApView[] ViewsOf(IReadOnlyList<ApReport> reports)
    {
        double? anchorM = null;
        double spanM = Math.Max(1, site.Area.SizeM.Length);
        return [.. reports.Select(report =>
        {
            // Delays that repeat are brought into the same period as the first AP's.
            double shiftM = 0;
            if (report.Paths.DelayPeriodS * Physics.LightSpeedMPerS is { } periodM && report.Measurements is [{ Range.ValueM: var rangeM }, ..])
                shiftM = periodM * Math.Round(((anchorM ??= rangeM) - rangeM) / periodM);
            return new ApView(report.Ap, [.. report.Measurements.Select(measurement => new Sighting(report.Ap, measurement, _noise[report.Ap.Index], shiftM, spanM))]);
        })];
    }

    private PriorityQueue<Cluster, double> Search(ApView[] views, IReadOnlyList<Track> predicted)
    {
        var candidates = new PriorityQueue<Cluster, double>();
        var found = new List<Vec3>();
        foreach (Seed seed in Seeds.Of(views, predicted, site.Area))
        {
            if (Fit(seed, views, found) is not { } cluster || cluster.Evidence < settings.LeastEvidence)
                continue;
            candidates.Enqueue(cluster, -cluster.Evidence - (seed.IsPrediction ? TieBreak : 0));
            if (cluster.Support.Length < WellSupported)
                continue;
            found.Add(cluster.Position.MeanM);
            foreach (Sighting sighting in cluster.Support)
                sighting.IsExplained = true;
        }

        return candidates;
    }

    // A known UE may be hidden from the APs around it, so a prediction is always tried against all.
    private Cluster? Fit(Seed seed, ApView[] views, List<Vec3> found)
    {
        if (seed.IsPrediction || _neighbourhood.Of(seed, views) is not { } nearest)
            return _fit.From(seed, views);
        if (_fit.From(seed, nearest) is not { Position.MeanM: var placeM } local || local.Evidence < settings.LeastEvidence)
            return null;
        return found.Exists(known => (known - placeM).Length < settings.SeparationM) ? null : _fit.From(new(placeM, 0), views);
    }

    // Best first. A cluster that has lost sightings to a better one is fitted again without them.
    private List<Cluster> Choose(PriorityQueue<Cluster, double> candidates, ApView[] views)
    {
        var chosen = new List<Cluster>();
        while (candidates.TryDequeue(out Cluster? cluster, out _))
        {
            if (chosen.Any(other => (other.Position.MeanM - cluster.Position.MeanM).Length < settings.SeparationM))
                continue;
            if (cluster.Support.Any(sighting => sighting.IsTaken))
            {
                if (_fit.From(new(cluster.Position.MeanM, 0), views) is { } rest && rest.Evidence >= settings.LeastEvidence)
                    candidates.Enqueue(rest, -rest.Evidence);
            }
            else
            {
                chosen.Add(cluster);
                foreach (Sighting sighting in cluster.Support)
                    sighting.IsTaken = true;
            }
        }

        return chosen;
    }

    private List<Cluster> WithoutEchoes(List<Cluster> clusters, IReadOnlyList<Track> predicted) => clusters.FindAll(cluster =>
    {
        bool isExpected = predicted.Any(track => (track.Position.MeanM - cluster.Position.MeanM).Length < settings.SeparationM);
        return !clusters.Any(other => !ReferenceEquals(other, cluster) && EchoRule.IsEcho(cluster, other, site.Synchronisation, isExpected));
    });
}
