namespace DMimo.Plugins.Tracking;

/// <summary>UEs that are closer than the APs can resolve share one measurement.</summary>
internal static class Unresolved
{
    public const double WithinM = 0.8;

    /// <summary>The scan with such measurements widened, so that tracks keep their course through a crossing.</summary>
    public static Scan Widen(Scan scan, Vec3[] ues, in Mat3 freeAxes)
    {
        if (ues.Length < 2)
            return scan;
        ProxyMeasurement[] proxies = [.. scan.Proxies];
        for (int i = 0; i < proxies.Length; i++)
        {
            PositionEstimate z = proxies[i].Position;
            bool IsNear(Vec3 pointM) => (pointM - z.MeanM).Length < WithinM;
            int sharers = ues.Count(IsNear);
            if (sharers < 2 || scan.Proxies.Count(proxy => IsNear(proxy.Position.MeanM)) >= sharers)
                continue;

            // It lies anywhere between the two nearest UEs, and a little off their line.
            Vec3[] near = [.. ues.Where(IsNear).OrderBy(ue => (ue - z.MeanM).Length)];
            Vec3 half = 0.5 * (near[1] - near[0]);
            proxies[i] = proxies[i] with { Position = z with { CovarianceM2 = z.CovarianceM2 + Mat3.Outer(half) + 0.02 * half.Dot(half) * freeAxes } };
        }

        return scan with { Proxies = proxies };
    }
}
