using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Plugins.Selection;

/// <summary>The paper's PEB-aware AP management, with each link's SNR taken from what the APs have measured.</summary>
internal sealed class PebSelector : IApSelector
{
    private const double UndeterminedShare = 0.5;

    private readonly SelectorSettings _settings;
    private readonly Site _site;
    private readonly RunControl _control;
    private readonly Chooser _choose;
    private readonly Lazy<LinkBudget> _links;
    private readonly SearchRota _rota;

    public PebSelector(SelectorSettings settings, StageContext context, Chooser choose)
    {
        (_settings, _site, _control, _choose) = (settings, context.Site, context.Control, choose);
        _links = new(() => new(_site, ApBound.Of(_site, context.Source.Describe, tabulate: true)));
        _rota = new(_site.Aps.Count, settings.SearchPeriodSteps);
    }

    /// <summary>Takes each AP's information on each UE, what is known of the UEs besides, how many APs to choose, and those that must be among them.</summary>
    public delegate List<int> Chooser(PositionInformation[][] information, IReadOnlyList<Mat3>? known, int count, IReadOnlyList<int> required);

    public int LagSteps => _settings.LagSteps;

    public IReadOnlyList<AccessPoint> Select(StepResult? latest, IReadOnlyList<Track> predicted)
    {
        if ((_control.ActiveAps ?? _settings.ActiveAps) is not { } budget || budget >= _site.Aps.Count)
            return _site.Aps;
        if (latest is not null)
            _links.Value.Observe(latest);

        // With nothing to follow, the APs are chosen for a place that moves all over the area.
        Track[] targets = predicted.Count > 0 ? [.. predicted] : [new(0, new(_site.Area.At(Spread.InCube(_rota.Step - 1)), default), default) { IsConfirmed = false }];
        bool isSearching = _rota.IsDue || (targets.All(track => !track.IsConfirmed) && (budget > 1 || predicted.Count == 0));
        PositionInformation[][] information = [.. _site.Aps.Select(ap => targets.Select(track => _links.Value.Information(ap, track)).ToArray())];
        int[] searching = isSearching ? [_rota.MostRested.First()] : [];
        var search = new SubsetSearch(information, _site.Area);
        List<int> chosen = _choose(information, null, budget, searching);

        // Too few APs to fix a position in one step would be the same few for ever. Then they take turns by what the tracks lack.
        var space = new FreeSpace(_site.Area);
        if (predicted.Count > 0 && search.Cost(chosen) > UndeterminedShare * Math.Sqrt(1 / space.AreaPrior.Trace) * targets.Length)
            chosen = _choose(information, [.. targets.Select(track => space.Inverse(track.Position.CovarianceM2 + 1e-6 * Mat3.Identity))], budget, searching);
        return _rota.Commit(chosen, _site);
    }
}
