using DMimo.Bounds;

namespace DMimo.Plugins.Tracking;

/// <summary>
/// The part of a track's error that filtering cannot average away, from the geometry of its latest rounds.
/// </summary>
internal sealed class LastingError(Scene scene)
{
    // The share of one round's error that the next rounds repeat, as errors of survey, pattern and multipath do.
    private const double LastingShare = 0.7;

    // In stated deviations of a range: the bias of the UE's own antenna, which all ranges share and few sites can see.
    private const double SharedBiasDeviations = 2;

    // A ranging kit has no cable calibration, and its delay changes by half a nanosecond with the tag and its temperature.
    private const double KitBiasM = 0.15;

    // What earlier rounds count for in a typical round.
    private const double RoundMemory = 0.7;

    private PositionInformation _information;
    private double _rounds = 1;

    public void Start(in PositionEstimate place) => _information = new(scene.Space.Inverse(place.CovarianceM2));

    public void StartRound()
    {
        _information = RoundMemory * _information;
        _rounds = RoundMemory * _rounds + 1;
    }

    public void Add(in PositionInformation information) => _information += information;

    /// <summary>
    /// W, the covariance that a typical round alone would leave, with the shared bias or clock as one more unknown.
    /// </summary>
    public Mat3 RoundCovarianceM2(Hypothesis leader)
    {
        double biasM = double.Hypot(SharedBiasDeviations * leader.RangeStdM, scene.HasArrays ? 0 : KitBiasM);
        double onBias = leader.Clocks.Ue == UeClock.Locked ? 1 / (biasM * biasM) : 0;
        var prior = new PositionInformation(scene.Space.AreaPrior, default, onBias);
        return scene.Space.Inverse((1 / _rounds * _information + prior).Equivalent);
    }

    /// <summary>ρ·W, and the error of an unmeasured pattern where there is no other AP to estimate it against.</summary>
    public Mat3 CovarianceM2(Hypothesis leader)
    {
        Mat3 lastingM2 = LastingShare * RoundCovarianceM2(leader);
        if (!scene.HasUnmeasuredArrays || scene.Site.Aps is not [var only])
            return lastingM2;
        var link = new LinkPrediction(only, leader.Likeliest.PositionM);
        double acrossM = Scene.UnmeasuredPatternRad * link.DistanceM;
        return lastingM2 + scene.Space.Restrict(acrossM * acrossM * (Mat3.Identity - Mat3.Outer(link.Radial)));
    }
}
