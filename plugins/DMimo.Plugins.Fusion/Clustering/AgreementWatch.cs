namespace DMimo.Plugins.Fusion;

/// <summary>Notices a set-up whose APs never agree, which is a mistake in the profile or the data far more often than a hard room.</summary>
internal sealed class AgreementWatch(StageContext context)
{
    private const int Patience = 30;

    // In a large site most APs are too far from any one UE to see it.
    private const int ClearAgreement = 6;
    private const double Settled = double.NegativeInfinity;

    // What one step adds to the suspicion of an AP. Late echoes alone count for little, since people walk on.
    private const double Agreeing = -2;
    private const double Shadowed = 0.1;
    private const double Silent = 0.5;
    private const double Contradicting = 1;

    // Echoes of a shadowed UE are weaker than the other APs' lines of sight by more than this.
    private const double WeakDb = 3;

    // A narrowband level fades from packet to packet, so it is averaged over about this many.
    private const double FadingSteps = 10;

    // Several wavelengths, and more than a standing UE's track wanders: the reflections there are other ones.
    private const double NewPlaceM = 0.5;

    private const double LateM = 0.3;
    private const double WrongAngleRad = 0.25;
    private const string Causes = "a conjugated channel (the other phase sign), a wrong yaw or position, or swapped channels";

    private readonly double[] _suspicions = new double[context.Site.Aps.Count];
    private readonly double?[] _shortfallsDb = new double?[context.Site.Aps.Count];
    private readonly Vec3?[] _judgedAtM = new Vec3?[context.Site.Aps.Count];
    private Vec3? _trackM;
    private double _stepsWithoutAgreement;
    private (IReadOnlyList<ApReport> Reports, IReadOnlyList<ProxyMeasurement> Proxies) _earlier = ([], []);

    public void Observe(IReadOnlyList<ApReport> reports, IReadOnlyList<ProxyMeasurement> proxies, IReadOnlyList<Track> predicted)
    {
        // A tracker that allows for clocks and biases knows of more APs that agreed, though only of the step before.
        ProxyMeasurement[] fixes = [.. predicted.Where(track => track.IsConfirmed).Select(track => track.Fix).OfType<ProxyMeasurement>()];
        _trackM = predicted.FirstOrDefault(track => track.IsConfirmed)?.Position.MeanM;
        if (fixes.Length > 0)
            Observe(_earlier.Reports, [.. fixes, .. _earlier.Proxies]);
        else
            Observe(reports, proxies);
        _earlier = (reports, proxies);
    }

    private void Observe(IReadOnlyList<ApReport> reports, IReadOnlyList<ProxyMeasurement> proxies)
    {
        ProxyMeasurement? best = proxies.MaxBy(proxy => proxy.Support.Count);
        if (best?.Support.Count >= Math.Clamp((reports.Count + 1) / 3, 2, ClearAgreement))
        {
            _stepsWithoutAgreement = Settled;
        }
        else if (reports.Count >= 2 && ++_stepsWithoutAgreement == Patience)
        {
            context.Warn(
                "aps-disagree",
                $"The APs have not agreed on any position in the area in their first {Patience} steps. If a UE was sending, look for {Causes}, and check the area and the calibration.");
        }

        foreach (ApReport report in best?.Support.Count >= 3 ? reports : [])
        {
            ref double suspicion = ref _suspicions[report.Ap.Index];
            if (suspicion == Settled)
                continue;
            suspicion += proxies.Any(proxy => Agrees(report.Ap, proxy)) ? Agreeing : Suspicion(report, best!);
            if (suspicion >= Patience)
            {
                context.Warn(
                    "ap-disagrees",
                    $"AP '{report.Ap.Id}' has hardly ever agreed with the other APs. Unless it is hidden from the UE, look for {Causes}.",
                    report.Ap);
            }

            suspicion = Math.Abs(suspicion) >= Patience ? Settled : suspicion;
        }
    }

    // A good range can carry a path into a cluster although its direction is far off.
    private static bool Agrees(AccessPoint ap, ProxyMeasurement proxy)
    {
        Vec3 heading = (proxy.Position.MeanM - ap.PositionM).Normalised();
        return proxy.Support.Count >= 3 && proxy.Support.FirstOrDefault(support => support.Ap.Index == ap.Index).Measurement is { } measurement
            && measurement.Angles.All(angle => Math.Abs(angle.Cosine - angle.Axis.Dot(heading)) < WrongAngleRad + 2 * Math.Sqrt(angle.Variance));
    }

    private double Suspicion(ApReport report, ProxyMeasurement proxy)
    {
        double DistanceM(AccessPoint ap) => (proxy.Position.MeanM - ap.PositionM).Length;
        if (DistanceM(report.Ap) > 1.5 * proxy.Support.Max(support => DistanceM(support.Ap)))
            return 0;
        if (report.Paths.Paths.MaxBy(path => path.SnrDb ?? path.PowerDb) is not { } strongest)
            return Silent;
        bool isLate = context.Site.Synchronisation == Synchronisation.Ue && (strongest.DelayS - report.Ap.DelayOffsetS) * Physics.LightSpeedMPerS > DistanceM(report.Ap) + LateM;

        // Echoes of a shadowed UE are weak. One as strong as the others' lines of sight is a line of sight from another place.
        double? typicalDb = proxy.Support.Select(support => support.Measurement.Path.PowerDb).Order().ElementAt(proxy.Support.Count / 2);
        if (report.Paths.Likelihood is not null && strongest.DelayS is null && typicalDb - strongest.PowerDb is { } shortfallDb)
            return NarrowbandSuspicion(report.Ap, shortfallDb);
        return !isLate || strongest.PowerDb > typicalDb - WeakDb ? Contradicting : Shadowed;
    }

    // Without bandwidth an echo does not show as late, and it bends a weak line of sight in the same way for as long as
    // the UE stands. So an AP that hears the UE weakly counts once for each place, and not for each packet.
    private double NarrowbandSuspicion(AccessPoint ap, double shortfallDb)
    {
        ref double? meanDb = ref _shortfallsDb[ap.Index];
        meanDb = meanDb + (shortfallDb - meanDb) / FadingSteps ?? shortfallDb;
        if (meanDb < WeakDb)
            return Contradicting;
        if (_trackM is not { } placeM || (placeM - _judgedAtM[ap.Index])?.Length < NewPlaceM)
            return 0;
        _judgedAtM[ap.Index] = placeM;
        return Contradicting;
    }
}
