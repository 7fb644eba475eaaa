using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>Finds the places at which the views of one round could have a UE.</summary>
internal static class PlaceSearch
{
    // With a blur as wide as their spacing, this many starts reach each peak that a handful of APs can make.
    private const int ScatteredSeeds = 16;

    // Starts from paths, the likeliest lines of sight first.
    private const int MostPathSeeds = 32;

    /// <summary>The distinct places that the seeds lead to, the best first.</summary>
    public static List<Place> From(IEnumerable<Seed> seeds, IEnumerable<PlaceFit> fits, View[] views, Scene scene)
    {
        var distinct = new List<Place>();
        var found = new List<Place>();
        foreach (PlaceFit fit in fits)
        {
            Place[] reached = [.. seeds.Select(seed => fit.From(seed, views)).OfType<Place>()];
            found.AddRange(reached);
            if (reached.MaxBy(place => place.Evidence) is { IsOnRidge: true } best)
                found.AddRange(Beside(best).Select(seed => fit.From(seed, views)).OfType<Place>());
        }

        foreach (Place place in found.OrderByDescending(place => place.Evidence))
        {
            if (!distinct.Exists(better => scene.Overlap(better.Position, place.Position)))
                distinct.Add(place);
        }

        return distinct;
    }

    /// <summary>Seeds all over the area, and wherever a path that no UE has claimed points.</summary>
    public static Seed[] Everywhere(View[] views, Area area)
    {
        double spreadM = area.SizeM.Length / 4;
        IEnumerable<Seed> scattered = Enumerable.Range(0, ScatteredSeeds)
            .Select(i => new Seed(area.At(Spread.InCube(i)), spreadM) { AllowsLate = i % 2 == 1 });
        IEnumerable<Seed> pointedAt =
            from view in views
            let sighting = view.Likeliest
            where sighting?.FreeChance > 0.5
            orderby sighting.DirectChance descending
            select SeedOf(view.Ap, sighting.Measurement, spreadM);
        return [.. scattered, .. pointedAt.Take(MostPathSeeds)];
    }

    public static Seed SeedOf(in PositionEstimate position) => new(position.MeanM, Math.Sqrt(position.CovarianceM2.Trace));

    // A blurred search may end on the ridge between two solutions, which lie some deviations to either side.
    private static IEnumerable<Seed> Beside(Place ridge)
    {
        (double varianceM2, Vec3 axis) = PrincipalAxes.Of(ridge.Position.CovarianceM2)[^1];
        double deviationM = Math.Sqrt(varianceM2);
        int[] deviations = [-4, -2, 2, 4];
        return deviations.Select(count => new Seed(ridge.Position.MeanM + count * deviationM * axis, deviationM / 2));
    }

    private static Seed SeedOf(AccessPoint ap, Measurement measurement, double spreadM) => measurement switch
    {
        { Position: { } end } => SeedOf(end),
        { Heading: { } heading } => new(ap.PositionM + spreadM * heading, spreadM / 2),
        _ => new(ap.PositionM, spreadM),
    };
}
