namespace DMimo.Plugins.Tracking;

/// <summary>Now and then lets another place, and other clocks, compete with a UE's leading account.</summary>
internal sealed class Challenger(Scene scene)
{
    // A trial costs as much as tens of steps. So it is made in one round of this many, or more rarely while all is well.
    private const int TrialRounds = 16;
    private const int QuietTrialRounds = 192;

    // Below this share of ranges near their predictions, the clocks are in doubt.
    private const double LeastCloseShare = 0.5;

    // Above this mean square of the lasting residuals, in stated variances, offsets would earn twice their handicap.
    private const double MostLastingSquare = 0.5;

    // Log odds against a UE being somewhere else than its track says, and against clocks having changed their ways.
    private const double JumpLogPrior = -3;
    private const double ChangeLogPrior = -8;

    /// <param name="ue">A confirmed UE.</param>
    /// <param name="round">Every AP's latest view.</param>
    /// <param name="number">The number of the round.</param>
    /// <param name="watchesSite">Whether this UE tries other clocks even while all is well. One UE is enough for that.</param>
    public void Challenge(Ue ue, View[] round, long number, bool watchesSite)
    {
        long age = number - ue.BirthRound;
        if (age == 0 || age % TrialRounds != 0)
            return;
        LinkMemory memory = ue.Bank.Leader.Memory;
        bool isDoubted = memory.Ranges.Overall.Close < LeastCloseShare || memory.HasEarlyRanges;
        View[] nearest = View.Around(round, ue.Estimate.Position);
        bool hasOffsets = nearest.Average(view => Math.Pow(memory.LastingDeviations(view.Ap), 2)) > MostLastingSquare;
        bool isQuiet = !isDoubted && !hasOffsets;
        int period = isQuiet ? QuietTrialRounds : TrialRounds;
        if (age % period == 0 && ue.IsWellSeen && (watchesSite || !isQuiet))
            TryOtherClocks(ue, round, isDoubted, turn: age / period);
        TryOtherPlace(ue, round);
    }

    // Only the UE's own paths, and lone ones, are searched: any other may be another UE's.
    private static View OwnPart(View view, Ue ue)
    {
        Measurement? own = ue.Paths.GetValueOrDefault(view.Ap.Index).Measurement;
        bool IsOwn(Sighting sighting) => view.Sightings.Length == 1 || ReferenceEquals(sighting.Measurement, own);
        return (view with { Sightings = [.. view.Sightings.Where(IsOwn)] }).Unclaimed();
    }

    // While the ranges fit, only small changes are tried. In doubt, the other accounts take turns.
    private void TryOtherClocks(Ue ue, View[] round, bool isDoubted, long turn)
    {
        ClockModel[] resting =
        [
            .. ClockModel.For(scene.Site.Synchronisation, round)
                .Where(clocks => isDoubted || !clocks.ContradictsProfile)
                .Where(clocks => !ue.Bank.Rivals.Any(rival => rival.Hypothesis.Clocks == clocks)),
        ];
        if (resting.Length == 0)
            return;
        Hypothesis leader = ue.Bank.Leader;

        // The next larger freedom is the likeliest change, so it gets every other turn.
        ApClocks next = isDoubted ? ApClocks.Cabled : leader.Clocks.HasApOffsets ? ApClocks.Creeping : ApClocks.Offset;
        ClockModel? likeliest = turn % 2 == 1 ? Array.Find(resting, clocks => clocks.Aps == next) : null;
        var challenger = new Hypothesis(scene, likeliest ?? resting[turn / 2 % resting.Length], leader.RangeStdM);
        ue.Bank.Add(challenger.PlacedAt(leader.TimeS, ue.Estimate.Estimate, ue.Estimate.Velocity), ChangeLogPrior);
    }

    private void TryOtherPlace(Ue ue, View[] round)
    {
        Hypothesis leader = ue.Bank.Leader;
        View[] own = [.. View.Around(round, ue.Estimate.Position).Select(view => OwnPart(view, ue))];

        // Directions that cross have no second solution.
        if (own.Count(view => view.Likeliest?.Measurement.Heading is not null) > 1)
            return;
        var fit = PlaceFit.Like(leader, scene, leader.TimeS);
        double presentEvidence = fit.From(PlaceSearch.SeedOf(ue.Estimate.Estimate), own)?.Evidence ?? 0;
        Place? other = PlaceSearch.From(PlaceSearch.Everywhere(own, scene.Site.Area), [fit], own, scene)
            .Find(place => !ue.Bank.Rivals.Any(rival => scene.Overlap(rival.Hypothesis.Kinematics.Estimate, place.Position)));
        if (other?.Evidence > presentEvidence)
            ue.Bank.Add(leader.CopyForSameUe().PlacedAt(leader.TimeS, other.Position), JumpLogPrior);
    }
}
