namespace DMimo.Tests.Tracking;

/// <summary>Whatever the site, the stated covariance must hold the truth as often as χ² says, and not be idly wide.</summary>
public class RandomSiteTests
{
    public enum Layout
    {
        Around,
        OneWall,
        InAPlane,
        Few,
    }

    public static MatrixTheoryData<Layout, int> Sites => new(Enum.GetValues<Layout>(), Enumerable.Range(1, 10));

    [Theory]
    [MemberData(nameof(Sites))]
    public async Task The_normalised_error_follows_chi_squared(Layout layout, int seed)
    {
        Kit kit = RandomKit(layout, seed);

        Tracked run = await kit.TrackAsync("tracker.speed_std_m_s", Math.Max(0.1, kit.Area.SizeM.Length / 10).ToString(System.Globalization.CultureInfo.InvariantCulture),
            "measurement.range_std_m", "1e-4");

        Assert.InRange(run.Covered, 0.9, 1);
        Assert.InRange(run.Inside, 0.9, 1);

        // χ² has a mean of 2 or 3. The covariance also allows for lasting errors, which these kits lack, so it may be less.
        Assert.InRange(run.NormalisedSquares.Average(), 0.1, 1.2 * kit.Area.Dimensions);
        Assert.Single(run.Steps.SelectMany(step => step.Tracks).DistinctBy(track => track.Label));
        Assert.All(run.Summary.Warnings, warning => Assert.StartsWith("Two solutions", warning));
    }

    private static Kit RandomKit(Layout layout, int seed)
    {
        var random = new Random(100 * (int)layout + seed);
        double scaleM = Math.Pow(10, random.Between(0.5, 2));
        var room = new Area(default, scaleM * new Vec3(1, random.Between(0.5, 1), random.Between(0.25, 0.4)));
        bool isFlat = seed % 2 == 0 && layout != Layout.InAPlane;
        Area area = isFlat ? new(room.At(new(0, 0, 0.35)), room.At(new(1, 1, 0.35))) : room;

        // Shares of the room's edges, spread so that no two APs coincide.
        int count = layout == Layout.Few ? area.Dimensions : random.Next(5, 9);
        Vec3 ShareOf(int ap)
        {
            (double sine, double cosine) = Math.SinCos(Math.Tau * (ap + random.Between(0, 0.4)) / Math.Max(count, 3));
            double height = ap % 2 == 0 ? random.Between(0.7, 1) : random.Between(0, 0.3);
            return layout switch
            {
                Layout.OneWall => new((ap + random.Between(0, 0.5)) / count, 0, height),
                Layout.InAPlane => new(0.5 + 0.5 * cosine, 0.5 + 0.5 * sine, 0.65),
                _ => new(0.5 + 0.5 * cosine, 0.5 + 0.5 * sine, height),
            };
        }

        bool hasAngles = layout != Layout.InAPlane && (layout == Layout.Few || seed % 3 != 0);
        bool hasRanges = !hasAngles || layout == Layout.Few || seed % 3 == 1;
        double gapS = random.Between(5, 10);
        double gapLengthS = seed % 4 == 0 ? 0 : random.Between(0.3, 3);
        return new(area, [.. Enumerable.Range(0, count).Select(ap => room.At(ShareOf(ap)))])
        {
            Seed = seed,
            DurationS = 15,
            RangeStdM = hasRanges ? scaleM * random.Between(0.003, 0.01) : null,
            AzimuthStdDeg = hasAngles ? 2 : null,
            PolarStdDeg = hasAngles ? 2 : null,
            TurnsDeg = [.. Enumerable.Range(0, count).Select(_ => new Vec3(random.Between(-180, 180), random.Between(-40, 40), random.Between(-180, 180)))],
            PollShare = seed > 5 ? random.Between(0.1, 1) : 0,
            Fault = row => (row.TimeS > gapS && row.TimeS < gapS + gapLengthS) || random.NextDouble() < 0.05 ? null : row,
        };
    }
}
