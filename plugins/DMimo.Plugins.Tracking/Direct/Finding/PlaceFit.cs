namespace DMimo.Plugins.Tracking;

/// <summary>
/// Climbs from a seed to the nearest peak of one round's likelihood, which is the filter's own. Each step is weighted
/// least squares, while the seed's blur is taken away.
/// </summary>
/// <param name="scene">The site.</param>
/// <param name="timeS">The time for which the place is wanted.</param>
/// <param name="reading">How to take the ranges.</param>
/// <param name="known">What has been learnt of the APs' offsets and errors, if anything.</param>
internal sealed class PlaceFit(Scene scene, double timeS, RangeReading reading, Hypothesis? known)
{
    private const int MostSteps = 24;
    private const double BlurKept = 1.0 / 3;

    // A step that promises to lower χ² by less than this changes no decision.
    private const double SettledGain = 0.05;

    // Where the slopes alone would leave twice the variance, a place is held by curvature, and may lie between two better ones.
    private const double RidgeRatio = 2;

    // Log odds against reading the ranges otherwise than the profile says.
    private const double OtherReadingLogPrior = -5;

    private readonly LinkMemory _memory = known?.Memory ?? new();
    private readonly bool _hasOffset = reading == RangeReading.WithSharedOffset;

    private double LogPrior { get; init; }

    /// <summary>How the profile says that ranges are to be taken.</summary>
    public static RangeReading ReadingOf(Site site) =>
        site.Synchronisation == Synchronisation.Aps ? RangeReading.WithSharedOffset : RangeReading.Distances;

    /// <summary>A fit that takes the ranges as a known UE's filter does.</summary>
    public static PlaceFit Like(Hypothesis known, Scene scene, double timeS) =>
        new(scene, timeS, known.Clocks.Ue == UeClock.Locked ? RangeReading.Distances : RangeReading.WithSharedOffset, known);

    /// <summary>A fit for each way in which the round's ranges might be taken.</summary>
    public static PlaceFit[] OfAllReadings(Scene scene, View[] round, double timeS)
    {
        static RangeReading ReadingUnder(ClockModel clocks) => clocks switch
        {
            { Aps: ApClocks.Free } => RangeReading.Ignored,
            { Ue: UeClock.Locked } => RangeReading.Distances,
            _ => RangeReading.WithSharedOffset,
        };

        IEnumerable<RangeReading> readings = ClockModel.For(scene.Site.Synchronisation, round).Select(ReadingUnder).Distinct();
        return [.. readings.Select(reading => new PlaceFit(scene, timeS, reading, known: null)
        {
            LogPrior = reading == ReadingOf(scene.Site) ? 0 : OtherReadingLogPrior,
        })];
    }

    /// <summary>The place that the seed leads to, or null if no AP supports it.</summary>
    public Place? From(Seed seed, View[] all)
    {
        Area area = scene.Site.Area;
        Vec3 placeM = area.Clamp(seed.PlaceM);
        View[] views = View.Around(all, placeM);
        double blurM = seed.SpreadM;
        double offsetM = _hasOffset ? ClockGuess.Of(views, i => LinkOf(views[i], placeM, 0, blurM))?.OffsetM ?? 0 : 0;
        for (int steps = 1; steps <= MostSteps; steps++)
        {
            NormalEquations equations = Linearise(views, placeM, offsetM, blurM, seed.AllowsLate || blurM == 0).Equations;
            (Vec3 stepM, double offsetStepM, double gain) = equations.Step(scene.Space, equations.Bending);
            if (!stepM.IsFinite)
                return null;
            Vec3 nextM = area.Clamp(placeM + stepM);
            double movedM = (nextM - placeM).Length;
            placeM = nextM;
            offsetM += offsetStepM;
            if (blurM == 0 && gain < SettledGain)
                break;

            // The blur is dropped once it is below the place's own deviation.
            if (movedM < blurM || steps > MostSteps / 2)
                blurM = gain < SettledGain && blurM * blurM < SharpM2(views, placeM, offsetM) ? 0 : BlurKept * blurM;
        }

        return Conclude(views, placeM, offsetM);
    }

    private double SharpM2(View[] views, Vec3 placeM, double offsetM) =>
        1 / Linearise(views, placeM, offsetM, 0, allowsLate: true).Equations.Information.Position.Trace;

    // Laplace's approximation, for a UE anywhere in the area with any clock offset.
    private Place? Conclude(View[] views, Vec3 placeM, double offsetM)
    {
        var support = new List<Sighting>();
        (NormalEquations equations, double evidence) = Linearise(views, placeM, offsetM, 0, allowsLate: true, support);
        bool isFixed = support.Count >= scene.Site.Area.Dimensions + (_hasOffset ? 1 : 0) && !scene.ApsLeaveARing;
        Mat3 covariance = isFixed ? equations.CurvedCovariance(scene.Space) : equations.Covariance(scene.Space);
        evidence += LogPrior;
        evidence -= Math.Max(0, scene.Space.LogPeak(covariance) + Math.Log(scene.Site.Area.Measure));
        if (_hasOffset && equations.Information.Offset > 0)
            evidence -= Math.Max(0, Math.Log(scene.SpanM * Math.Sqrt(equations.Information.Offset / Math.Tau)));
        bool isOnRidge = equations.Covariance(scene.Space).Trace > RidgeRatio * covariance.Trace;
        return support.Count > 0 && double.IsFinite(evidence)
            ? new(new(placeM, covariance), evidence, reading, [.. support]) { IsOnRidge = isOnRidge }
            : null;
    }

    private (NormalEquations Equations, double LogRatio) Linearise(
        View[] views, Vec3 placeM, double offsetM, double blurM, bool allowsLate, List<Sighting>? support = null)
    {
        var equations = new NormalEquations(_hasOffset, addsUnseen: false);
        double logRatio = 0;
        foreach (View view in views)
        {
            LinkPrediction link = LinkOf(view, placeM, offsetM, blurM);
            LinkPrior prior = _memory.Usual(link);
            if (reading == RangeReading.Ignored)
                prior = prior with { Range = ErrorShares.Ignored };
            else if (!allowsLate)
                prior = prior with { Range = prior.Range.NeverLate() };
            var association = Association.Of(view, link, prior, scene.SpanM);
            equations.Add(view, link, association);
            logRatio += Math.Log(association.Correction.Ratio);
            if (association.IsAccepted)
                support?.Add(association.Best!);
        }

        return (equations, logRatio);
    }

    private LinkPrediction LinkOf(View view, Vec3 placeM, double offsetM, double blurM)
    {
        // The UE has moved since an earlier view of the round.
        double movedM = scene.Settings.SpeedStdMS * (timeS - view.TimeS);
        LinkPrediction link = new LinkPrediction(view.Ap, placeM).Blurred(blurM * blurM + movedM * movedM);
        link.RangeM += offsetM;
        if (known is null)
            return link;

        Gaussian state = known.Likeliest;
        int? term = known.Terms.Find(view.Ap)?.Offset;
        link.RangeM += (term is null ? 0 : state[term.Value]) + (_hasOffset ? 0 : state[known.Terms.Shared]);
        link.RangeBlurM2 += term is null ? known.Terms.OffsetStdM * known.Terms.OffsetStdM : state.VarianceOf(term.Value);
        return link;
    }
}
