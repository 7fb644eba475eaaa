using DMimo.Dsp;
using MathNet.Numerics.Statistics;

namespace DMimo.Plugins.Tracking;

/// <summary>One would-be UE, from the place at which it was found until it is forgotten.</summary>
internal sealed class Ue(Scene scene, HypothesisBank bank, double timeS, long round)
{
    // Log odds beyond which a long past counts no further, so that a UE that leaves is given up soon.
    private const double MostEvidence = 40;

    // What earlier rounds count for in a recent round.
    private const double RoundMemory = 0.7;

    // Two APs may agree on an echo by chance.
    private const int WellSeenAps = 3;

    // Paths of this many rounds ago still show its power, and a peak of power is forgotten by 10 dB in 100 steps.
    private const int PowerRounds = 8;
    private const double ForgottenDbOfStep = 0.1;

    // A link whose errors are four times the stated ones is not clear, however steady they are.
    private const double MostClearScale = 16;

    // Odds beyond this make no difference, and would cost digits when they are taken back.
    private const double MostClaimOdds = 1e9;

    private readonly List<(Sighting Sighting, double Odds)> _claims = [];
    private readonly LastingError _lasting = new(scene);
    private double _recentEvidence;
    private double _recentRounds = 1;

    public HypothesisBank Bank { get; } = bank;

    /// <summary>The label in the results; 0 until it is confirmed.</summary>
    public int Label { get; set; }

    public bool IsConfirmed => Label > 0;

    /// <summary>Whether its filter has been stopped, so that it only waits to hand on its label.</summary>
    public bool IsAdrift { get; set; }

    /// <summary>The logarithm of the odds that it exists.</summary>
    public double Evidence { get; set; }

    /// <summary>What a recent round has added to <see cref="Evidence"/>, on average.</summary>
    public double RoundEvidence => _recentEvidence / _recentRounds;

    /// <summary>The most that <see cref="RoundEvidence"/> has been.</summary>
    public double BestRoundEvidence { get; private set; }

    /// <summary>The rounds in which it was seen.</summary>
    public int Detections { get; set; } = 1;

    public long BirthRound { get; } = round;

    public double BirthTimeS { get; } = timeS;

    public (double TimeS, long Round, Vec3 PositionM) LastSeen { get; private set; } = (timeS, round, bank.Estimate().Position);

    /// <summary>The state after the latest step.</summary>
    public State Estimate { get; private set; } = bank.Estimate();

    /// <summary>What the latest step alone says, if it saw the UE.</summary>
    public ProxyMeasurement? Fix { get; private set; }

    /// <summary>The latest path that each AP had of it, and the round of that.</summary>
    public Dictionary<int, (AccessPoint Ap, Measurement Measurement, long Round)> Paths { get; } = [];

    /// <summary>The APs that had a path of it when it was last seen, or in the round before.</summary>
    public int SeeingAps => Paths.Values.Count(path => LastSeen.Round - path.Round <= 1);

    /// <summary>
    /// Its recent power at a distance of 1 m: the upper quartile, because shadowing only ever takes power away.
    /// </summary>
    public double? PowerDb { get; private set; }

    /// <summary>The highest that power has been lately, which it was before any shadow fell on the UE.</summary>
    public double? ClearPowerDb { get; private set; }

    public bool IsWellSeen => SeeingAps >= Math.Min(WellSeenAps, scene.Site.Aps.Count);

    /// <summary>The covariance that a typical round alone would leave.</summary>
    public Mat3 RoundCovarianceM2 => _lasting.RoundCovarianceM2(Bank.Leader);

    /// <summary>The part of the error that filtering cannot average away.</summary>
    public Mat3 LastingCovarianceM2 => _lasting.CovarianceM2(Bank.Leader);

    /// <summary>The way to a second solution that its APs cannot tell from this one, if there is one.</summary>
    public Vec3? ToMirrorM { get; set; }

    public void StartRound()
    {
        Bank.Prune();
        _lasting.StartRound();
        BestRoundEvidence = Math.Max(RoundEvidence, BestRoundEvidence);
        _recentEvidence *= RoundMemory;
        _recentRounds = RoundMemory * _recentRounds + 1;
    }

    public void Predict(double timeS)
    {
        Bank.Predict(timeS);
        Estimate = Bank.Estimate();
        Fix = null;
        _claims.Clear();
    }

    /// <summary>Claims the sightings that its prediction fits, before any UE has been updated.</summary>
    public void ClaimAhead(View[] views) => Claim([.. Bank.Leader.Expect(View.Around(views, Estimate.Position))]);

    public void Update(View[] views, long round)
    {
        Release();
        Bank.Update(View.Around(views, Estimate.Position));
        Hypothesis leader = Bank.Leader;
        Estimate = Bank.Estimate();
        Evidence = Math.Min(Evidence + leader.LogRatio, MostEvidence);
        _recentEvidence += leader.LogRatio;
        Claim([.. leader.Taken.Select(taken => taken.Association)]);

        NormalEquations equations = leader.LatestEquations();
        _lasting.Add(equations.Information);
        (AccessPoint Ap, Measurement Measurement)[] support =
            [.. leader.Taken.Where(taken => taken.Association.IsAccepted).Select(PathOf)];
        if (support.Length == 0 || !(leader.LogRatio > 0))
            return;

        Detections += round > LastSeen.Round ? 1 : 0;
        LastSeen = (leader.TimeS, round, Estimate.Position);
        foreach ((AccessPoint ap, Measurement measurement) in support)
            Paths[ap.Index] = (ap, measurement, round);
        NotePower();
        Vec3 fixM = leader.Kinematics.Position + equations.Step(scene.Space, damping: 0).PositionM;
        Fix = new(new(fixM, equations.Covariance(scene.Space)))
        {
            Evidence = leader.LogRatio,
            LastingCovarianceM2 = LastingCovarianceM2,
            Support = [.. leader.Taken.Where(taken => IsClear(taken.Association, leader)).Select(PathOf)],
        };
    }

    /// <summary>
    /// Takes the sightings and the evidence of the place at which it was found, which hold its first round.
    /// </summary>
    public void Adopt(Place place)
    {
        Evidence = place.Evidence;
        foreach (Sighting sighting in place.Support)
            sighting.ClaimOdds += MostClaimOdds;
        _lasting.Start(place.Position);
    }

    private static (AccessPoint Ap, Measurement Measurement) PathOf((View View, Association Association) taken) =>
        (taken.View.Ap, taken.Association.Best!.Measurement);

    // Others take a fix's support for lines of sight, so it leaves out a path whose range is far off while most fit.
    private static bool IsClear(in Association association, Hypothesis leader)
    {
        bool rangeCounts = association.Best?.Measurement.Range is not null && leader.Memory.Ranges.Overall.Close > 0.5;
        bool rangeFits = association.RangeClasses.Close > 0.5 && association.Scales.Range < MostClearScale;
        return association.IsAccepted && (rangeFits || !rangeCounts);
    }

    private void NotePower()
    {
        double[] powersDb =
        [
            .. Paths.Values
                .Where(path => LastSeen.Round - path.Round < PowerRounds)
                .Select(path => path.Measurement.Path.PowerDb + 2 * Decibels.FromPower((Estimate.Position - path.Ap.PositionM).Length))
                .OfType<double>(),
        ];
        if (powersDb.Length == 0)
            return;
        PowerDb = powersDb.UpperQuartile();
        ClearPowerDb = Math.Max(PowerDb.Value, ClearPowerDb - ForgottenDbOfStep ?? PowerDb.Value);
    }

    // νⱼ = Zⱼ / (Z − Zⱼ), without the discount for what others claim of that sighting.
    private void Claim(Association[] associations)
    {
        foreach (Association association in associations)
        {
            if (association.Best is not { } sighting)
                continue;
            double odds = Math.Min(association.TellingChance / (1 - association.TellingChance) / sighting.FreeChance, MostClaimOdds);
            odds = odds >= 0 ? odds : MostClaimOdds;
            sighting.ClaimOdds += odds;
            _claims.Add((sighting, odds));
        }
    }

    private void Release()
    {
        foreach ((Sighting sighting, double odds) in _claims)
            sighting.ClaimOdds -= odds;
        _claims.Clear();
    }
}
