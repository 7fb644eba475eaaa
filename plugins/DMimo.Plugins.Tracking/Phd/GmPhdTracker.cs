namespace DMimo.Plugins.Tracking;

/// <summary>Runs the PHD recursion, and reads labelled tracks off the mixture.</summary>
internal sealed class GmPhdTracker : ITracker
{
    // A PHD forgets a UE in two misses. While a confirmed track coasts it keeps this weight, so that it can be found again.
    private const double CoastingWeight = 0.05;

    // An identity counts as detected when it holds this much of a measurement's unit weight.
    private const double DetectedWeight = 0.5;

    private readonly GmPhdSettings _settings;
    private readonly MotionModel _motion;
    private readonly PhdRecursion _recursion;
    private readonly TrackBook _book;
    private readonly Mat3 _freeAxes;
    private List<Component> _mixture = [];
    private double _timeS;

    public GmPhdTracker(GmPhdSettings settings, Area area)
    {
        _settings = settings;
        _freeAxes = Mat3.Diagonal(area.FreeAxes);
        _motion = new(settings, settings.AccelerationNoise, settings.ModeDurationS, new(area));
        _recursion = new(settings, _motion, area);
        _book = new(settings, area);
    }

    public IReadOnlyList<Track> Predict(double timeS) => _book.Tracks(identity => _motion.Predict(identity.Estimate, _motion.FirstMode, timeS - _timeS));

    public IReadOnlyList<Track> Update(Scan scan)
    {
        scan = scan.Finite();
        _motion.NoteStep(scan.TimeS);
        Vec3[] ues = [.. _book.Identities.Where(identity => identity.IsConfirmed).Select(identity => identity.Estimate.Position + (scan.TimeS - _timeS) * identity.Estimate.Velocity)];
        scan = Unresolved.Widen(scan, ues, _freeAxes);
        List<Component> mixture = _recursion.Update(_recursion.Predict(_mixture, scan.TimeS - _timeS), scan);
        AssignIdentities(mixture, scan);
        _recursion.Prune(mixture);
        IReadOnlyList<Track> tracks = _book.Close(scan);
        mixture.RemoveAll(component => component.Owner is not { HasEnded: false });
        (_mixture, _timeS) = (_recursion.Merge(mixture), scan.TimeS);
        return tracks;
    }

    private void AssignIdentities(List<Component> mixture, Scan scan)
    {
        foreach (Identity identity in _book.Identities)
            identity.Detection = null;

        // The less of a measurement is left for its birth, the better the mixture explains it. The best choose first.
        foreach (Component[] updated in mixture.Where(component => component.Measurement >= 0).GroupBy(component => component.Measurement).Select(group => group.ToArray()).OrderBy(updated => updated[^1].Weight))
            Assign(scan.Proxies[updated[0].Measurement], updated);

        ILookup<Identity?, Component> owned = mixture.ToLookup(component => component.Owner);
        foreach (Identity identity in _book.Identities.Where(identity => identity.Detection is null))
            Coast(identity, [.. owned[identity]], mixture, scan.TimeS - _timeS);
    }

    // All that one measurement has updated, and last its birth, is one UE: the identity that explains it best, or a new one.
    private void Assign(ProxyMeasurement proxy, Component[] updated)
    {
        Component birth = updated[^1];
        double clutter = birth.Weight * _settings.ClutterRate / _settings.BirthRate;

        // A PHD lets one UE explain many measurements. One that already has its own gives way.
        Component[] own = Withdraw(updated, owner => owner.Detection is not null, clutter);
        double weight = own.Sum(component => component.Weight);
        if (!(weight >= _settings.PruneWeight))
            return;
        Identity? heir = weight < DetectedWeight ? null : own.Where(component => component.Owner is { Detection: null }).GroupBy(component => component.Owner!)
            .Select(group => (Identity: group.Key, Weight: group.Sum(component => component.Weight))).Where(claim => claim.Weight >= weight / 10)
            .OrderByDescending(claim => (claim.Identity.IsConfirmed, claim.Weight)).FirstOrDefault().Identity;

        // Probably clutter: only its birth is a new identity, and the old ones keep their small parts.
        Identity taker = heir ?? _book.Open();
        own = weight < DetectedWeight ? [birth] : Withdraw(own, owner => owner != taker, clutter: 0);
        foreach (Component component in own)
            component.Owner = taker;
        (taker.Detection, taker.Estimate) = (proxy, State.Mix(own));
    }

    // Shares out the weight of some confirmed identities' components among the others and the clutter.
    private static Component[] Withdraw(Component[] components, Func<Identity, bool> givesWay, double clutter)
    {
        Component[] kept = [.. components.Where(component => !(component.Owner is { IsConfirmed: true } owner && givesWay(owner)))];
        if (kept.Length == components.Length)
            return components;
        double scale = (clutter + components.Sum(component => component.Weight)) / (clutter + kept.Sum(component => component.Weight));
        foreach (Component component in components)
            component.Weight *= kept.Contains(component) ? scale : 0;
        return kept;
    }

    private void Coast(Identity identity, Component[] own, List<Component> mixture, double intervalS)
    {
        double weight = own.Sum(component => component.Weight);
        if (!identity.IsConfirmed)
        {
            identity.HasEnded = !own.Any(component => component.Weight >= _settings.PruneWeight);
            identity.Estimate = identity.HasEnded ? identity.Estimate : State.Mix(own);
        }
        else if (weight > 0)
        {
            identity.Estimate = State.Mix(own);
            foreach (Component component in own)
                component.Weight *= Math.Max(1, CoastingWeight / weight);
        }
        else
        {
            identity.Estimate = _motion.Predict(identity.Estimate, _motion.FirstMode, intervalS);
            mixture.Add(new(CoastingWeight, identity.Estimate, _motion.FirstMode, identity));
        }
    }
}
