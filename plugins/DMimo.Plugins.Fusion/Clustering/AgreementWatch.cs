namespace DMimo.Plugins.Fusion;

/// <summary>Notices a set-up whose APs never agree, which is a mistake in the profile or the data far more often than a hard room.</summary>
internal sealed class AgreementWatch(StageContext context)
{
    private const int Patience = 30;
    private const double Settled = double.NegativeInfinity;

    // An AP that is merely shadowed sees nothing, or echoes that come late. That counts for little, since people walk on.
    private const double ShadowedWeight = 0.1;
    private const double LateM = 0.3;

    private const string Causes = "a conjugated channel (the other phase sign), a wrong yaw or position, or swapped channels";

    private readonly double[] _disagreements = new double[context.Site.Aps.Count];
    private double _stepsWithoutAgreement;

    public void Observe(IReadOnlyList<ApReport> reports, IReadOnlyList<ProxyMeasurement> proxies)
    {
        ProxyMeasurement? best = proxies.MaxBy(proxy => proxy.Support.Count);
        if (best?.Support.Count >= Math.Max(2, (reports.Count + 1) / 3))
            _stepsWithoutAgreement = Settled;
        else if (reports.Count >= 2 && ++_stepsWithoutAgreement == Patience)
            context.Warn($"The APs have not agreed on any position in the area in their first {Patience} steps. If a UE was sending, look for {Causes}, and check the area and the calibration.");

        foreach ((AccessPoint ap, _) in proxies.Where(proxy => proxy.Support.Count >= 3).SelectMany(proxy => proxy.Support))
            _disagreements[ap.Index] = Settled;
        foreach (ApReport report in best?.Support.Count >= 3 ? reports : [])
        {
            if (_disagreements[report.Ap.Index] != Settled && (_disagreements[report.Ap.Index] += Suspicion(report, best!)) >= Patience)
                context.Warn($"AP '{report.Ap.Id}' has never agreed with the other APs. Unless it is hidden from the UE, look for {Causes}.");
        }
    }

    private double Suspicion(ApReport report, ProxyMeasurement proxy)
    {
        double DistanceM(AccessPoint ap) => (proxy.Position.MeanM - ap.PositionM).Length;
        if (DistanceM(report.Ap) > 1.5 * proxy.Support.Max(support => DistanceM(support.Ap)))
            return 0;
        PathEstimate? strongest = report.Paths.Paths.MaxBy(path => path.SnrDb ?? path.PowerDb);
        bool isLate = context.Site.Synchronisation == Synchronisation.Ue && (strongest?.DelayS - report.Ap.DelayOffsetS) * Physics.LightSpeedMPerS > DistanceM(report.Ap) + LateM;
        return strongest is null || isLate ? ShadowedWeight : 1;
    }
}
