using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>Each track takes its nearest measurement, and is certain of it. A measurement that no track takes starts one.</summary>
internal sealed class KalmanTracker(KalmanSettings settings, Area area) : ITracker
{
    private readonly FreeSpace _space = new(area);
    private readonly MotionModel _motion = new(settings, [settings.Acceleration], modeDurationS: 1, new(area));
    private readonly TrackBook _book = new(settings, area);
    private double _timeS;

    public IReadOnlyList<Track> Predict(double timeS) => _book.Tracks(identity => _motion.Predict(identity.Estimate, 0, timeS - _timeS));

    public IReadOnlyList<Track> Update(Scan scan)
    {
        scan = scan.Finite();
        _motion.NoteStep(scan.TimeS);
        foreach (Identity identity in _book.Identities)
            (identity.Estimate, identity.Detection) = (_motion.Predict(identity.Estimate, 0, scan.TimeS - _timeS), null);
        _timeS = scan.TimeS;

        List<ProxyMeasurement> free = [.. scan.Proxies.Select(proxy => proxy with { Position = proxy.Position with { CovarianceM2 = _space.Restrict(proxy.Position.CovarianceM2) } })];
        var pairs = (
            from identity in _book.Identities
            from proxy in free
            where !identity.Estimate.IsFarFrom(proxy.Position, Math.Sqrt(settings.Gate))
            let innovation = identity.Estimate.Compare(proxy.Position, _space)
            where innovation.DistanceSquared <= settings.Gate
            orderby identity.IsConfirmed descending, innovation.DistanceSquared
            select (identity, proxy, innovation)).ToArray();
        foreach ((Identity identity, ProxyMeasurement proxy, Innovation innovation) in pairs)
        {
            if (identity.Detection is null && free.Remove(proxy))
                (identity.Estimate, identity.Detection) = (identity.Estimate.Updated(proxy.Position, innovation), proxy);
        }

        foreach (ProxyMeasurement proxy in free)
        {
            Identity identity = _book.Open();
            (identity.Estimate, identity.Detection) = (_motion.Start(proxy.Position), proxy);
        }

        return _book.Close(scan);
    }
}
