namespace DMimo.Plugins.Tracking;

/// <summary>Says when the ranges have chosen other clocks than the profile's.</summary>
internal sealed class ClockAudit(StageContext context)
{
    // A finding must hold for this many rounds in a row, by which time its rivals have had a fair trial. The APs'
    // offsets are given longer, since they may yet turn out to drift.
    private const int SteadyRounds = 16;
    private const int SteadyOffsetRounds = 48;

    // An offset is worth a word from this many deviations, both of a range and of its own estimate.
    private const double NotableDeviations = 3;

    // While the profile's own account has more than this chance, the data have not ruled it out.
    private const double LeastChance = 1e-5;

    // Where more ranges than this are late in spite of the offsets, these may only stand for blocked paths.
    private const double MostLateShare = 1.0 / 3;

    private const string Estimates = "The tracker estimates this as it goes, so its first positions are the worst.";

    private readonly Dictionary<string, int> _roundsHeld = [];

    private string Claim => $"'synchronisation: {context.Site.Synchronisation.ToString().ToLowerInvariant()}'";

    /// <param name="ue">The oldest UE.</param>
    /// <param name="ageS">How long it has been followed.</param>
    /// <param name="apIsMisplaced">Whether an AP has been found at fault, whose residuals offsets would take up.</param>
    public void Observe(Ue ue, double ageS, bool apIsMisplaced)
    {
        Hypothesis leader = ue.Bank.Leader;
        ErrorShares ranges = leader.Memory.Ranges.Overall;
        bool rangesFit = ranges.Close > 0.5;
        bool anglesFit = leader.Memory.Angles.Overall.Close > 0.5
            && ue.Paths.Values.Count(path => path.Measurement.Angles.Count > 0) > 1;
        bool claimsUe = context.Site.Synchronisation == Synchronisation.Ue;
        bool apsDrift = rangesFit && !apIsMisplaced && leader.Terms.Aps.Any(terms => Drifts(leader, terms, ageS));
        bool claimFits = ue.Bank.Rivals.Any(rival => rival.Hypothesis.Clocks.IsClaimed && rival.Chance > LeastChance);
        bool ueDrifts = rangesFit && claimsUe && !claimFits && leader.Clocks.Ue is UeClock.Drifting or UeClock.Free;
        (double sharedM, double sharedStdM) = LastingReport.SharedOf(leader);
        bool isBiased = claimsUe && IsNotable(sharedM, sharedStdM, leader);

        // Blocked paths can pass for late offsets until the UE has moved, unless angles fix its place.
        bool isPlainlyBiased = isBiased && (sharedM < 0 || anglesFit);
        bool apsDiffer = leader.Terms.Aps.Any(terms => IsOffset(leader, terms));
        bool hasOtherCause = apIsMisplaced || claimFits || ranges.Late >= MostLateShare;
        bool hasOffsets = (isPlainlyBiased || (ue.Bank.HasMoved && (isBiased || apsDiffer))) && !hasOtherCause;

        Hold(
            anglesFit && !rangesFit && ranges.Late < ranges.Scattered,
            SteadyRounds,
            $"The directions agree, but the delays fit no clock, as when every packet has its own timing. The profile says {Claim}. "
            + "The tracks rest on the directions. Set 'synchronisation: none'.");
        Hold(
            apsDrift,
            SteadyRounds,
            $"The APs' clocks drift against each other, although the profile says {Claim}. {Estimates} "
            + "Check the APs' common reference, or set 'synchronisation: none' if they have none.");
        Hold(
            ueDrifts,
            SteadyRounds,
            $"All delays move together, so the UE does not share the APs' clock, although the profile says {Claim}. {Estimates} "
            + "Set 'synchronisation: aps'.");
        Hold(
            rangesFit && hasOffsets && !apsDrift && !ueDrifts,
            isPlainlyBiased ? SteadyRounds : SteadyOffsetRounds,
            $"The delays have constant offsets that the profile lacks. {Estimates} "
            + "Copy each AP's delay_offset_s from the estimates in the report or summary.json, or run dmimo calibrate.");
    }

    private static bool IsNotable(double valueM, double? stdM, Hypothesis leader) =>
        Math.Abs(valueM) > NotableDeviations * Math.Max(stdM ?? double.PositiveInfinity, leader.RangeStdM);

    private static bool IsOffset(Hypothesis leader, ApTerms terms) =>
        LastingReport.OffsetOf(leader, terms) is var (offsetM, stdM) && IsNotable(offsetM, stdM, leader);

    private static bool Drifts(Hypothesis leader, ApTerms terms, double ageS) =>
        LastingReport.DriftOf(leader, terms) is var (rate, std) && IsNotable(rate * ageS, std * ageS, leader);

    private void Hold(bool holds, int steadyRounds, string finding)
    {
        _roundsHeld[finding] = holds ? _roundsHeld.GetValueOrDefault(finding) + 1 : 0;
        if (_roundsHeld[finding] >= steadyRounds)
            context.Warn("clocks-doubtful", finding);
    }
}
