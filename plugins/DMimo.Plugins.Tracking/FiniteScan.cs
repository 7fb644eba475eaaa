namespace DMimo.Plugins.Tracking;

internal static class FiniteScan
{
    /// <summary>Without the proxies that hold NaN, which a filter would never forget.</summary>
    public static Scan Finite(this Scan scan) => scan with { Proxies = [.. scan.Proxies.Where(IsFinite)] };

    private static bool IsFinite(ProxyMeasurement proxy) =>
        proxy.Position.MeanM.IsFinite && double.IsFinite(proxy.Position.CovarianceM2.Trace);
}
