using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>One account of a UE: a filter under one model of the clocks, and what it has learnt of the errors.</summary>
internal sealed class Hypothesis
{
    // A place's variance is widened when it starts the filter, which takes the same views again.
    private const double Widening = 9;

    // A guess of the clock is trusted to this many times the spread of the residuals, so that it hardly counts twice.
    private const double GuessSpreads = 3;
    private const double LoneRangeShare = 0.03;

    private readonly Scene _scene;
    private readonly ModeMixture _state;
    private bool _hasClock;

    public Hypothesis(Scene scene, ClockModel clocks, double rangeStdM)
    {
        (_scene, Clocks, RangeStdM) = (scene, clocks, rangeStdM);
        _state = new(scene.Motion);
        Terms = new(_state, clocks, rangeStdM, learnsPattern: scene.HasUnmeasuredArrays && scene.Site.Aps.Count > 1);
        Memory = new();
    }

    private Hypothesis(Hypothesis other)
    {
        (_scene, Clocks, RangeStdM, _hasClock) = (other._scene, other.Clocks, other.RangeStdM, other._hasClock);
        _state = other._state.Copy();
        Terms = other.Terms.CopyOnto(_state);
        Memory = other.Memory.CopyOfSite();
        TimeS = other.TimeS;
    }

    public ClockModel Clocks { get; }

    /// <summary>The stated deviation of a typical range.</summary>
    public double RangeStdM { get; }

    public LastingTerms Terms { get; }

    public LinkMemory Memory { get; }

    public double TimeS { get; private set; } = double.NaN;

    public State Kinematics => _state.Kinematics;

    /// <summary>The state under the likeliest motion mode.</summary>
    public Gaussian Likeliest => _state.Modes[_state.Likeliest];

    /// <summary>How each view of the latest step was taken.</summary>
    public (View View, Association Association)[] Taken { get; private set; } = [];

    /// <summary>The logarithm of the latest step's likelihood over its likelihood without this UE.</summary>
    public double LogRatio { get; private set; }

    /// <summary>
    /// The same if no error is taken to be smaller than stated. Explaining what is within the noise earns little here.
    /// </summary>
    public double BluntLogRatio { get; private set; }

    /// <summary>A copy that knows as much of the site and of the UE's clock, to be placed elsewhere.</summary>
    public Hypothesis CopyForSameUe() => new(this);

    /// <summary>A copy that knows as much of the site, and nothing of the UE.</summary>
    public Hypothesis CopyForOtherUe()
    {
        var copy = new Hypothesis(this) { _hasClock = false };
        copy.Terms.ForgetUe();
        return copy;
    }

    /// <summary>Starts position and velocity afresh from a place that was fitted to one round.</summary>
    public Hypothesis PlacedAt(double timeS, in PositionEstimate place, Vec3 velocityMPerS = default)
    {
        // Offsets that the fit knew nothing of have moved the place by about their own size.
        double offsetStdM = Terms.Aps.Count > 0 || Clocks.Aps == ApClocks.Free ? 0 : Terms.OffsetStdM;
        FreeSpace space = _scene.Space;
        Mat3 widenedM2 = Widening * place.CovarianceM2 + offsetStdM * offsetStdM * space.Identity;
        var start = new PositionEstimate(place.MeanM, space.Inverse(space.Inverse(widenedM2) + space.AreaPrior));
        Predict(timeS);
        _state.Place(_scene.Motion.Start(start) with { Velocity = velocityMPerS });
        return this;
    }

    public void Predict(double timeS)
    {
        if (timeS > TimeS)
        {
            _state.Predict(timeS - TimeS);
            Terms.Predict(timeS - TimeS);
        }

        TimeS = timeS;
    }

    /// <summary>How the views would be taken, each judged alone on the prediction. It changes no estimate.</summary>
    public IEnumerable<Association> Expect(View[] views)
    {
        ApTerms[] terms = [.. views.Select(Terms.For)];
        Gaussian overall = _state.Overall();
        CentreClock(overall, views, terms);
        for (int i = 0; i < views.Length; i++)
        {
            LinkPrediction link = Terms.Predict(overall, terms[i]);
            yield return Association.Of(views[i], link, Memory.PriorOf(views[i].Ap, link), _scene.SpanM);
        }
    }

    /// <summary>
    /// Takes the views one after another under each motion mode, and learns from the likeliest mode's errors.
    /// </summary>
    public void Update(View[] views)
    {
        ApTerms[] terms = [.. views.Select(Terms.For)];
        Vec3 placeM = Likeliest.PositionM;
        LinkPrior[] priors = [.. views.Select(view => Memory.PriorOf(view.Ap, new(view.Ap, placeM)))];
        var associations = new Association[_state.Modes.Length, views.Length];
        var links = new LinkPrediction[_state.Modes.Length, views.Length];
        double[] logRatios = new double[_state.Modes.Length];
        double[] bluntLogRatios = new double[_state.Modes.Length];
        foreach ((int mode, Gaussian state) in _state.Modes.Index())
        {
            logRatios[mode] = CentreClock(state, views, terms);
            for (int i = 0; i < views.Length; i++)
            {
                links[mode, i] = Terms.Predict(state, terms[i]);
                associations[mode, i] = Association.Of(views[i], links[mode, i], priors[i], _scene.SpanM);
                Correction correction = associations[mode, i].Correction;
                state.Correct(correction.Gradient, correction.Curvature);
                logRatios[mode] += Math.Log(correction.Ratio);
                bluntLogRatios[mode] += Math.Log(associations[mode, i].BluntRatio(priors[i]) / correction.Ratio);
            }

            logRatios[mode] += KeepInArea(state);
            bluntLogRatios[mode] += logRatios[mode];
        }

        _hasClock |= views.Any(view => view.Sightings.Any(sighting => sighting.Measurement.Range is not null));
        BluntLogRatio = _state.LogMean(bluntLogRatios);
        LogRatio = _state.Weigh(logRatios);
        int likeliest = _state.Likeliest;
        Taken = [.. views.Select((view, i) => (view, associations[likeliest, i]))];
        for (int i = 0; i < views.Length; i++)
            Memory.Learn(views[i], links[likeliest, i], Taken[i].Association);
        Memory.CompareLinks();
    }

    /// <summary>
    /// The most that offsets could gain over it in the latest step, in natural logarithms: Σ δ²/2σ², for each link's
    /// lasting residual δ. It is infinite if the ranges hardly fit at all.
    /// </summary>
    public double Misfit()
    {
        int taken = Taken.Count(link => link.Association.IsAccepted);
        if (Memory.Ranges.Overall.Close < 0.5 || 2 * taken < Taken.Count(link => link.View.Sightings.Length > 0))
            return double.PositiveInfinity;
        return Taken.Sum(link => link.Association.Chance * Math.Pow(Memory.LastingDeviations(link.View.Ap), 2) / 2);
    }

    /// <summary>The least-squares problem of the latest step alone, about the present estimate.</summary>
    public NormalEquations LatestEquations()
    {
        var equations = new NormalEquations(hasOffset: Clocks.Ue != UeClock.Locked, addsUnseen: true);
        Gaussian overall = _state.Overall();
        foreach ((View view, Association association) in Taken)
        {
            // Under clocks of their own, the APs' ranges smooth a track but do not place it.
            LinkPrediction link = Terms.Predict(overall, Terms.Find(view.Ap)!);
            link.RangeBlurM2 = Clocks.Aps == ApClocks.Free ? double.PositiveInfinity : 0;
            link.AngleBlur = 0;
            equations.Add(view, link, association);
        }

        return equations;
    }

    // An offset that is far less certain than the ranges cannot be associated with them. It is first narrowed to a
    // guess, and this returns the logarithm of the chance that it lay there.
    private double CentreClock(Gaussian state, View[] views, ApTerms[] terms)
    {
        if (Clocks.Ue == UeClock.Locked)
            return 0;
        bool isUnknown = !_hasClock || (Clocks.Ue == UeClock.Free && views is not [{ Continues: true }]);
        double variance = state.VarianceOf(Terms.Shared);
        if (!isUnknown && variance < _scene.SpanM * _scene.SpanM)
            return 0;
        if (ClockGuess.Of(views, i => Terms.Predict(state, terms[i])) is not var (offsetM, spreadM))
            return 0;

        // A single range may be late, and nothing shows it.
        if (views is [var only])
            spreadM = LoneRangeShare * (state.PositionM - only.Ap.PositionM).Length;
        double positionStdM = Math.Sqrt(state.Block(Gaussian.Position, Gaussian.Position).Trace);
        double guessStdM = GuessSpreads * Math.Max(spreadM, double.Hypot(RangeStdM, positionStdM));
        double guessM = state[Terms.Shared] + offsetM;
        if (isUnknown)
            state.Reset(Terms.Shared, guessM, guessStdM * guessStdM);
        else
            state.Observe(Terms.Shared, guessM, guessStdM * guessStdM);
        return Math.Min(0, Math.Log(Math.Sqrt(Math.Tau) * guessStdM / _scene.SpanM));
    }

    // An estimate outside the area is drawn back as if the edge had been measured, and pays for the miss.
    private double KeepInArea(Gaussian state)
    {
        double logRatio = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int term = Gaussian.Position + axis;
            double outsideM = state[term] - _scene.Site.Area.Clamp(state.PositionM)[axis];
            if (Math.Abs(outsideM) <= Scene.AreaMarginM)
                continue;
            double variance = state.VarianceOf(term);
            double edgeVariance = variance + Scene.AreaMarginM * Scene.AreaMarginM;
            logRatio -= outsideM * outsideM / (variance + edgeVariance) / 2;
            state.Observe(term, state[term] - outsideM, edgeVariance);
        }

        return logRatio;
    }
}
