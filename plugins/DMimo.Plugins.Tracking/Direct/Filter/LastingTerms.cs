using DMimo.Antennas;

namespace DMimo.Plugins.Tracking;

/// <summary>What lasts from step to step: the terms of one filter, their priors, and how they change.</summary>
internal sealed class LastingTerms
{
    // In stated deviations of a range: the part of its error that changes only as the UE moves, and the way over which
    // it does, which is about the length that the band resolves. Without it, multipath would pass for offsets.
    private const double MultipathDeviations = 0.7;
    private const double MultipathLengthDeviations = 15;

    // Like devices differ by a third of a nanosecond, and any antenna and cable add about one.
    private const double LikeDevicesM = 0.05;
    private const double UncalibratedM = 0.3;

    // Two metres of cable.
    private const double CabledM = 3;

    // A nanosecond in 15 s, as when clocks lose their common reference but keep their rate.
    private const double CreepMPerS = 0.02;

    // 100 ns, and 3 ns a second, for clocks that are disciplined but not shared.
    private const double FreeOffsetM = 30;
    private const double FreeDriftMPerS = 1;

    // The random walk of a clock's rate over one second: 3·10⁻¹⁰ for a UE's crystal, and less for an AP's oven.
    private const double UeWanderMPerS = 0.1;
    private const double FreeWanderMPerS = 0.01;
    private const double CreepWanderMPerS = 1e-4;

    // 20 parts in a million, the tolerance of a plain crystal.
    private const double UeDriftMPerS = 6000;

    // An unmeasured pattern turns all directions a little. A measured one leaves only the error of aiming.
    private const double TurnRad = 0.5 * Math.PI / 180;
    private const double AimRad = 0.07 * Math.PI / 180;

    // Coupling and ground planes stretch the directions that ideal ports give by tens of per cent.
    private const double UnmeasuredGain = 0.2;

    // A real antenna's own delay, which ideal ports leave out.
    private const double AntennaDelayM = 0.03;

    // Links out of use are kept for a while, since a selector comes back to the same APs.
    private const int MostAps = View.MostForOneUe + 4;

    private readonly ClockModel _clocks;
    private readonly double _rangeStdM;
    private readonly double _sharedStdM;
    private readonly bool _learnsPattern;
    private readonly ModeMixture _state;

    // The least recently used first.
    private readonly List<ApTerms> _aps = [];
    private readonly Dictionary<AntennaArray, int[]> _gains = [];

    /// <param name="state">The state to which the terms are added.</param>
    /// <param name="clocks">The account of the clocks.</param>
    /// <param name="rangeStdM">The stated deviation of a typical range, which sets the scale of small terms.</param>
    /// <param name="learnsPattern">Whether ideal ports stand for real antennas, and other APs can show their errors.</param>
    public LastingTerms(ModeMixture state, ClockModel clocks, double rangeStdM, bool learnsPattern)
    {
        (_state, _clocks, _rangeStdM) = (state, clocks, rangeStdM);
        _learnsPattern = learnsPattern;
        double givenStdM = learnsPattern ? AntennaDelayM : 0;
        _sharedStdM = clocks.Aps == ApClocks.Given ? givenStdM : double.Hypot(UncalibratedM, rangeStdM);
        Shared = state.AddTerm(_sharedStdM);
        SharedDrift = clocks.Ue == UeClock.Drifting ? state.AddTerm(UeDriftMPerS) : null;
    }

    private LastingTerms(LastingTerms other, ModeMixture state)
    {
        (_state, _clocks, _rangeStdM, _sharedStdM) = (state, other._clocks, other._rangeStdM, other._sharedStdM);
        (Shared, SharedDrift, _learnsPattern) = (other.Shared, other.SharedDrift, other._learnsPattern);
        (_aps, _gains) = ([.. other._aps], new(other._gains));
    }

    /// <summary>The length that is added to all ranges: a bias, or the UE's clock.</summary>
    public int Shared { get; }

    /// <summary>Its rate.</summary>
    public int? SharedDrift { get; }

    public IReadOnlyList<ApTerms> Aps => _aps;

    /// <summary>The deviation of an AP's offset before any data.</summary>
    public double OffsetStdM => _clocks.Aps switch
    {
        ApClocks.Given or ApClocks.Shared => 0,
        ApClocks.Cabled => CabledM,
        ApClocks.Free => FreeOffsetM,
        ApClocks.Offset => double.Hypot(LikeDevicesM, MultipathDeviations * _rangeStdM),
        _ => double.Hypot(UncalibratedM, MultipathDeviations * _rangeStdM),
    };

    public LastingTerms CopyOnto(ModeMixture state) => new(this, state);

    public ApTerms? Find(AccessPoint ap) => _aps.Find(terms => terms.Ap.Index == ap.Index);

    /// <summary>The terms of a view's AP, which get their places when it first measures what they bear on.</summary>
    public ApTerms For(View view)
    {
        ApTerms terms = Find(view.Ap) ?? new(view.Ap);
        _aps.RemoveAll(other => ReferenceEquals(other, terms));
        if (_aps.Count == MostAps)
            ForgetOldest();
        bool lacksOffset = _clocks.HasApOffsets && terms.Offset is null;
        if (lacksOffset && view.Sightings.Any(sighting => sighting.Measurement.Range is not null))
            terms = WithRangeTerms(terms);
        if (terms.Turns.Length == 0 && view.Sightings.Any(sighting => sighting.Measurement.Angles.Count > 0))
            terms = WithAngleTerms(terms);
        _aps.Add(terms);
        return terms;
    }

    /// <summary>Forgets what belongs to one UE and not to the site.</summary>
    public void ForgetUe()
    {
        foreach (Gaussian mode in _state.Modes)
        {
            mode.Reset(Shared, mode[Shared], _sharedStdM * _sharedStdM);
            if (SharedDrift is { } drift)
                mode.Reset(drift, 0, UeDriftMPerS * UeDriftMPerS);
            Fade(mode, double.PositiveInfinity);
        }
    }

    public void Predict(double intervalS)
    {
        double apWander = _clocks.Aps == ApClocks.Free ? FreeWanderMPerS : CreepWanderMPerS;
        double movedM = _state.Modes[_state.Likeliest].VelocityMPerS.Length * intervalS;
        foreach (Gaussian mode in _state.Modes)
        {
            if (SharedDrift is { } sharedDrift)
                mode.Integrate(Shared, sharedDrift, intervalS, UeWanderMPerS * UeWanderMPerS);
            foreach (ApTerms terms in _aps)
            {
                if (terms is { Offset: { } offset, Drift: { } drift })
                    mode.Integrate(offset, drift, intervalS, apWander * apWander);
            }

            Fade(mode, movedM);
        }
    }

    public LinkPrediction Predict(Gaussian state, ApTerms terms) => LinkModel.Predict(state, Shared, terms);

    // A Gauss-Markov process over the distance moved.
    private void Fade(Gaussian mode, double movedM)
    {
        double kept = Math.Exp(-movedM / (MultipathLengthDeviations * _rangeStdM));
        double deviationM = MultipathDeviations * _rangeStdM;
        foreach (ApTerms terms in _aps)
        {
            if (terms.Multipath is not { } term)
                continue;
            mode.Scale(term, kept);
            mode.AddNoise(term, (1 - kept * kept) * deviationM * deviationM);
        }
    }

    private ApTerms WithRangeTerms(ApTerms terms) => terms with
    {
        Offset = _state.AddTerm(OffsetStdM),
        Multipath = _state.AddTerm(MultipathDeviations * _rangeStdM),
        Drift = _clocks.Aps switch
        {
            ApClocks.Creeping => _state.AddTerm(CreepMPerS),
            ApClocks.Free => _state.AddTerm(FreeDriftMPerS),
            _ => null,
        },
    };

    private ApTerms WithAngleTerms(ApTerms terms) => terms with
    {
        Turns = AddTerms(2, terms.Ap.Array is null or IdealArray ? TurnRad : AimRad),
        Gains = GainsOf(terms.Ap.Array),
    };

    private int[] GainsOf(AntennaArray? array)
    {
        if (!_learnsPattern || array is not IdealArray)
            return [];
        return _gains.TryGetValue(array, out int[]? gains) ? gains : _gains[array] = AddTerms(2, UnmeasuredGain);
    }

    private int[] AddTerms(int count, double deviation) => [.. Enumerable.Range(0, count).Select(_ => _state.AddTerm(deviation))];

    private void ForgetOldest()
    {
        ApTerms oldest = _aps[0];
        _aps.RemoveAt(0);
        int?[] lengths = [oldest.Offset, oldest.Drift, oldest.Multipath];
        bool freesGains = oldest.Gains.Length > 0 && !_aps.Exists(other => other.Gains == oldest.Gains);
        if (freesGains)
            _gains.Remove(oldest.Ap.Array!);
        foreach (int term in lengths.OfType<int>().Concat(oldest.Turns).Concat(freesGains ? oldest.Gains : []))
            _state.RemoveTerm(term);
    }
}
