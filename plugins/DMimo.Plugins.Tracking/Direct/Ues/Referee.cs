namespace DMimo.Plugins.Tracking;

/// <summary>
/// Scores a step for each rival account of a UE. Freedom always predicts a little better, because multipath lasts, and
/// yet places the UE worse. So an account earns only what multipath and blocking could not have given it.
/// </summary>
internal sealed class Referee
{
    // What an offset gains by taking up a blocked path's excess: the logarithm of the excess over the noise, up to 20.
    private const double BlockedGain = 3;

    // A shared bias is more than multipath from this many stated deviations. It shows that nobody has calibrated the
    // delays, so offsets then pay only this part of their handicap.
    private const double ClearBiasDeviations = 2;
    private const double ClearBiasHandicap = 0.05;

    // In deviations of a range: the way over which multipath changes wholly. Until then a residual tells nothing new.
    private const double MovedDeviations = 10;

    private Vec3? _firstM;
    private double _movedShare;

    /// <summary>Whether the UE has moved so far that an offset can be told from a blocked path.</summary>
    public bool HasMoved => _movedShare >= 1;

    /// <summary>
    /// The logarithm of each account's likelihood in the latest step, less its handicap. The leader comes first.
    /// </summary>
    public double[] Scores(Hypothesis[] rivals)
    {
        Vec3 placeM = rivals[0].Likeliest.PositionM;
        _firstM ??= placeM;
        double moved = (placeM - _firstM.Value).Length / (MovedDeviations * rivals[0].RangeStdM);
        _movedShare = Math.Clamp(moved * moved, _movedShare, 1);
        // Where many ranges are early too, the late ones are offsets as likely as not.
        bool hasEarly = rivals.All(rival => rival.Clocks.HasApOffsets || rival.Memory.HasEarlyRanges);
        double blockedShare = hasEarly ? 0 : rivals.Max(rival => rival.Memory.Ranges.Overall[ErrorShares.Blocked]);

        // The APs' offsets can gain no more than the best account without them loses by lasting residuals. The rest is multipath.
        double unearned = 0;
        if (rivals.FirstOrDefault(rival => !rival.Clocks.HasApOffsets) is { } plain && !HasClearBias(plain))
        {
            double best = rivals.Where(rival => rival == plain || rival.Clocks.HasApOffsets).Max(rival => rival.BluntLogRatio);
            double misfit = plain.Misfit();
            unearned = double.IsFinite(misfit) ? Math.Max(0, best - plain.BluntLogRatio - _movedShare * misfit) : 0;
        }

        double ScoreOf(Hypothesis rival)
        {
            double paths = rival.Taken.Sum(taken => taken.Association.Chance);
            double handicap = rival.Clocks.Handicap * (HasClearBias(rival) ? ClearBiasHandicap : 1);
            handicap += rival.Clocks.IsClaimed ? 0 : BlockedGain * blockedShare;
            return rival.BluntLogRatio - paths * handicap - (rival.Clocks.HasApOffsets ? unearned : 0);
        }

        return [.. rivals.Select(ScoreOf)];
    }

    private static bool HasClearBias(Hypothesis rival) =>
        rival.Clocks is { Ue: UeClock.Locked, Aps: ApClocks.Shared or ApClocks.Offset }
        && Math.Abs(rival.Likeliest[rival.Terms.Shared]) > ClearBiasDeviations * rival.RangeStdM;
}
