namespace DMimo.Plugins.Fusion;

/// <summary>Notices a set-up whose APs never agree, which is a mistake in the profile or the data far more often than a hard room.</summary>
internal sealed class AgreementWatch(StageContext context)
{
    private const int Patience = 30;
    private const int Settled = int.MinValue;

    // A shadowed AP sees only echoes, which are weaker than this against the other APs' lines of sight.
    private const double ShadowedDb = 4;

    private const string Causes = "a conjugated channel (the other phase sign), a wrong yaw or position, or swapped channels";

    private readonly int[] _disagreements = new int[context.Site.Aps.Count];
    private int _stepsWithoutAgreement;

    public void Observe(IReadOnlyList<ApReport> reports, IReadOnlyList<ProxyMeasurement> proxies)
    {
        ProxyMeasurement? best = proxies.MaxBy(proxy => proxy.Support.Count);
        if (best?.Support.Count >= Math.Max(2, (reports.Count + 1) / 3))
            _stepsWithoutAgreement = Settled;
        else if (reports.Count >= 2 && _stepsWithoutAgreement != Settled && ++_stepsWithoutAgreement == Patience)
            context.Warn($"The APs have not agreed on any position in the area in their first {Patience} steps. If a UE was sending, look for {Causes}, and check the area and the calibration.");

        foreach ((AccessPoint ap, _) in proxies.Where(proxy => proxy.Support.Count >= 3).SelectMany(proxy => proxy.Support))
            _disagreements[ap.Index] = Settled;
        foreach (ApReport report in best?.Support.Count >= 3 ? reports : [])
        {
            if (_disagreements[report.Ap.Index] != Settled && ShouldHaveAgreed(report, best!) && ++_disagreements[report.Ap.Index] == Patience)
                context.Warn($"AP '{report.Ap.Id}' has not agreed with the other APs in any of {Patience} steps. Unless it is hidden from the UE, look for {Causes}.");
        }
    }

    private static bool ShouldHaveAgreed(ApReport report, ProxyMeasurement proxy)
    {
        double DistanceM(AccessPoint ap) => (proxy.Position.MeanM - ap.PositionM).Length;
        if (DistanceM(report.Ap) > 1.5 * proxy.Support.Max(support => DistanceM(support.Ap)))
            return false;
        double? ownDb = report.Paths.Paths.MaxBy(path => path.SnrDb ?? path.PowerDb)?.PowerDb + 20 * Math.Log10(DistanceM(report.Ap));
        double? usualDb = proxy.Support.Average(support => support.Measurement.Path.PowerDb + 20 * Math.Log10(DistanceM(support.Ap)));
        return !(ownDb < usualDb - ShadowedDb);
    }
}
