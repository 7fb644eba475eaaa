namespace DMimo.Plugins.Tracking;

/// <summary>UEs that are closer than the APs can resolve disturb each other's measurements, or share one.</summary>
internal static class Unresolved
{
    public const double WithinM = 0.8;

    /// <summary>The scan with such measurements widened, so that tracks keep their course through a crossing.</summary>
    public static Scan Widen(Scan scan, IReadOnlyList<Track> predicted, in Mat3 freeAxes)
    {
        Vec3[] ues = [.. predicted.Where(track => track.IsConfirmed).Select(track => track.Position.MeanM)];
        if (ues.Length < 2)
            return scan;
        ProxyMeasurement[] proxies = [.. scan.Proxies];
        for (int i = 0; i < proxies.Length; i++)
        {
            PositionEstimate z = proxies[i].Position;
            bool IsNear(Vec3 pointM) => (pointM - z.MeanM).Length < WithinM;
            if (ues.Count(IsNear) < 2)
                continue;
            Vec3[] near = [.. ues.Where(IsNear).OrderBy(ue => (ue - z.MeanM).Length)];
            bool isShared = scan.Proxies.Count(proxy => IsNear(proxy.Position.MeanM)) < near.Length;

            // A shared one lies anywhere between the UEs. Of a separate one, a surprise is more likely the neighbour's doing than a turn.
            double surpriseM = (z.MeanM - near[0]).Length / 2;
            Mat3 added = (isShared ? 0.25 : 0) * Mat3.Outer(near[1] - near[0]) + surpriseM * surpriseM * freeAxes;
            proxies[i] = proxies[i] with { Position = z with { CovarianceM2 = z.CovarianceM2 + added } };
        }

        return scan with { Proxies = proxies };
    }
}
