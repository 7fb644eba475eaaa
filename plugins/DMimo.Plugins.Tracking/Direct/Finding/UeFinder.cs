using MathNet.Numerics.Statistics;

namespace DMimo.Plugins.Tracking;

/// <summary>Starts would-be UEs from what no known UE explains.</summary>
internal sealed class UeFinder(Scene scene)
{
    // A search of the whole area costs as much as tens of steps, so it is made in one round of this many.
    private const int SearchRounds = 16;

    // Where the clustering finds the known UEs it finds new ones too, all but those that it takes for echoes.
    private const int RareSearchRounds = 64;

    // Log odds. With no UE yet, even a place that nothing confirms, such as one AP's range and angle, is worth following.
    private const double LeastFirstEvidence = -4;
    private const double LeastNewcomerEvidence = 0;

    // Log odds at which a UE is as good as confirmed.
    private const double SureEvidence = 20;

    // Log odds within which a second solution is kept beside the best.
    private const double CloseEvidence = 5;
    private const int MostSolutions = 3;

    // Rival clocks cost several times the filter itself. In a crowd, the other UEs try them only once their ranges fit badly.
    private const int UesWithRivals = 2;

    private int _fruitlessSearches;

    /// <summary>New UEs, each placed but not yet updated.</summary>
    /// <param name="round">Every AP's latest view.</param>
    /// <param name="scan">The present step.</param>
    /// <param name="number">The number of the round.</param>
    /// <param name="live">The UEs that are being followed.</param>
    /// <param name="known">The best account of the site so far.</param>
    public IEnumerable<(Ue Ue, Place Place)> Find(View[] round, Scan scan, long number, Ue[] live, Hypothesis? known)
    {
        Ue? sure = live.FirstOrDefault(ue => (ue.IsConfirmed || ue.Evidence > SureEvidence) && number - ue.LastSeen.Round <= 1);
        bool isFirst = sure is null;
        known ??= sure?.Bank.Leader;
        List<Seed> seeds = [.. scan.Proxies
            .Where(proxy => !live.Any(ue => IsAt(ue, proxy.Position)))
            .Select(proxy => PlaceSearch.SeedOf(proxy.Position))];
        bool clusteringWorks = !isFirst && seeds.Count < scan.Proxies.Count;
        bool isDue = number % (clusteringWorks ? RareSearchRounds : SearchRounds) == 0
            || (isFirst && _fruitlessSearches < SearchRounds);
        if (isDue && round.Any(view => view.Likeliest?.FreeChance > 0.5))
            seeds.AddRange(PlaceSearch.Everywhere(round, scene.Site.Area));
        _fruitlessSearches = isFirst ? _fruitlessSearches + 1 : 0;

        PlaceFit[] fits = isFirst ? PlaceFit.OfAllReadings(scene, round, scan.TimeS) : [PlaceFit.Like(known!, scene, scan.TimeS)];
        List<Place> places = PlaceSearch.From(seeds, fits, round, scene);
        places.RemoveAll(place => place.Position.CovarianceM2.Trace > scene.AdriftM2 || live.Any(ue => IsAt(ue, place.Position)));
        ClockModel[] models = isFirst ? [.. ClockModel.For(scene.Site.Synchronisation, round)] : [];
        double leastEvidence = isFirst ? LeastFirstEvidence : LeastNewcomerEvidence;
        int found = 0;
        while (places is [var best, ..] && best.Evidence > leastEvidence)
        {
            bool IsSolution(Place place) => place.Rivals(best) && place.Evidence > best.Evidence - CloseEvidence;
            Place[] solutions = [.. places.Where(IsSolution).Take(MostSolutions)];
            HypothesisBank bank = isFirst
                ? FirstBank(solutions, models, round, scan.TimeS, known)
                : NewcomerBank(solutions, scan.TimeS, known!);

            // With a clock of its own, any scatterer passes for a UE. So further UEs are taken to be like the best.
            places.RemoveAll(place => place.Reading != best.Reading || place.Support.Any(best.Support.Contains));
            if (best.Reading == RangeReading.Distances)
                models = [.. models.Where(clocks => clocks.Ue == UeClock.Locked)];
            if (++found == UesWithRivals && best.Reading == PlaceFit.ReadingOf(scene.Site))
                models = [.. models.Take(1)];
            leastEvidence = LeastNewcomerEvidence;
            yield return (new(scene, bank, scan.TimeS, number), best);
        }
    }

    private static double TypicalRangeStdM(View[] round)
    {
        double[] variancesM2 = [.. round.Select(view => view.Likeliest?.Measurement.Range?.VarianceM2).OfType<double>()];
        return variancesM2.Length > 0 ? Math.Sqrt(variancesM2.Median()) : 1;
    }

    private HypothesisBank FirstBank(Place[] solutions, ClockModel[] models, View[] round, double timeS, Hypothesis? known)
    {
        var bank = new HypothesisBank(scene);
        foreach (Place place in solutions)
        {
            double evidence = place.Evidence - solutions[0].Evidence;
            if (known is not null)
                bank.Add(known.CopyForOtherUe().PlacedAt(timeS, place.Position), 0, evidence);
            foreach (ClockModel clocks in models)
            {
                var hypothesis = new Hypothesis(scene, clocks, TypicalRangeStdM(round));
                bank.Add(hypothesis.PlacedAt(timeS, place.Position), clocks.LogPrior, evidence);
            }
        }

        return bank;
    }

    private HypothesisBank NewcomerBank(Place[] solutions, double timeS, Hypothesis known)
    {
        var bank = new HypothesisBank(scene);
        foreach (Place place in solutions)
            bank.Add(known.CopyForOtherUe().PlacedAt(timeS, place.Position), 0, place.Evidence - solutions[0].Evidence);
        return bank;
    }

    private bool IsAt(Ue ue, in PositionEstimate position) => scene.Overlap(ue.Estimate.Estimate, position);
}
