using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Plugins.Tracking;

namespace DMimo.Tests.Tracking;

public class TrackerTests
{
    private readonly Random _random = new(1);

    public static TheoryData<string> Trackers => ["gm-phd", "kalman"];

    [Theory]
    [MemberData(nameof(Trackers))]
    public void Ues_are_confirmed_within_three_steps_keep_their_labels_through_misses_and_end_when_they_leave(string name)
    {
        ITracker tracker = Create(name);
        for (int step = 0; step < 100; step++)
        {
            Vec3[] ues = [new(1 + 0.05 * step, 2, 1), new(7 - 0.05 * step, 4, 1)];
            Vec3[] seen = [.. ues.Where((_, ue) => ue == 0 ? step is not (20 or 21 or 22) : step < 60)];

            Track[] tracks = Confirmed(tracker, step, seen.Select(Measured));

            if (step is >= 2 and < 60 or > 70)
            {
                Assert.Equal(step < 60 ? [1, 2] : [1], tracks.Select(track => track.Label));
                Assert.All(tracks.Zip(ues), pair => Near.Equal(pair.Second, pair.First.Position.MeanM, 0.15));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Labels_survive_a_crossing_in_which_two_ues_share_one_measurement(int seed)
    {
        (ITracker tracker, var random) = (Create("gm-phd"), new Random(seed));
        (Track[] tracks, Vec3[] ues) = ([], []);
        for (int step = 0; step < 80; step++)
        {
            ues = [new(1 + 0.06 * step, 2 + 0.02 * step, 1), new(6 - 0.05 * step, 2.2 + 0.02 * step, 1.2)];
            Vec3[] seen = (ues[0] - ues[1]).Length < 0.55 ? [ues[0] + random.Between(0.2, 0.8) * (ues[1] - ues[0])] : ues;
            tracks = Confirmed(tracker, step, seen.Select(Measured));
        }

        Assert.Equal([1, 2], tracks.Select(track => track.Label));
        Assert.All(tracks.Zip(ues), pair => Near.Equal(pair.Second, pair.First.Position.MeanM, 0.1));
    }

    [Fact]
    public void The_phd_filter_holds_three_ues_among_twenty_clutter_points_a_scan()
    {
        var tracker = new GmPhdTracker(new() { ClutterRate = 20, ConfirmSteps = 3 }, Any.Room);
        (int found, int all) = (0, 0);
        for (int step = 0; step < 200; step++)
        {
            Vec3[] ues = [.. Enumerable.Range(0, 3).Select(ue => new Vec3(1 + 0.03 * step, 1 + 2 * ue, 1))];
            Track[] tracks = Confirmed(tracker, step, ues.Concat(Enumerable.Range(0, 20).Select(_ => _random.PointIn(Any.Room))).Select(Measured));
            (found, all) = (found + ues.Count(ue => tracks.Any(track => (track.Position.MeanM - ue).Length < 0.1)), all + tracks.Length);
        }

        Assert.InRange(found, 0.95 * 600, 600);
        Assert.InRange(all - found, 0, 0.05 * 600);
    }

    [Fact]
    public void A_known_number_of_ues_is_never_exceeded()
    {
        var tracker = new GmPhdTracker(new() { Ues = 1 }, Any.Room);

        Assert.All(Enumerable.Range(0, 20), step => Assert.Equal(Math.Min(step, 1), Confirmed(tracker, step, [Measured(new(1, 1, 1)), Measured(new(5, 5, 1))]).Length));
    }

    [Theory]
    [MemberData(nameof(Trackers))]
    public void Covariances_stay_positive_definite_when_each_measurement_observes_one_direction(string name)
    {
        (ITracker tracker, var ue, int confirmed) = (Create(name), new Vec3(4, 3, 1.5), 0);
        for (int step = 0; step < 2000; step++)
        {
            // For the first half it is always the same direction, so the other two are never observed.
            Vec3 seen = step < 1000 ? new Vec3(1, 2, 2) / 3 : _random.AnyDirection().Unit;
            var measurement = new PositionEstimate(ue + 1e-4 * _random.NextGaussian() * seen, 100 * (Mat3.Identity - Mat3.Outer(seen)) + 1e-8 * Mat3.Outer(seen));

            IReadOnlyList<Track> tracks = tracker.Update(new(0.005 * step, [new(measurement)]));

            Assert.All(tracks, track => Assert.True(PrincipalAxes.Of(track.Position.CovarianceM2)[0].Value > 0, $"step {step}"));
            confirmed += tracks.Count(track => step >= 1000 && track.IsConfirmed && (track.Position.MeanM - ue).Length < 0.01);
        }

        Assert.InRange(confirmed, 950, 1000);
    }

    [Fact]
    public void The_kalman_random_walk_settles_at_the_root_of_the_Riccati_equation()
    {
        const double Q = 0.01, R = 0.0004;
        var tracker = new KalmanTracker(new() { Motion = Motion.RandomWalk, StepStdM = 0.1 }, Any.Room);

        Track last = Enumerable.Range(0, 30).SelectMany(step => Confirmed(tracker, step, [Measured(new(1, 1, 1))])).Last();

        Assert.Equal((Math.Sqrt(Q * Q + 4 * Q * R) - Q) / 2, last.Position.CovarianceM2.X.X, 1e-12);
    }

    [Fact]
    public void The_smoother_averages_straight_stretches_bridges_a_gap_and_ignores_an_outlier()
    {
        Vec3[] truth = [.. Enumerable.Range(0, 200).Select(step => new Vec3(1 + 0.03 * step, 1 + 0.03 * Math.Abs(step - 100), 1))];
        Waypoint[] waypoints = [.. truth.Select((ue, step) => new Waypoint(0.1 * step, step is > 40 and < 46 ? null : Measured(step == 150 ? ue with { Z = 1.5 } : ue).Position))];

        double[] errorsM = [.. new TrajectorySmoother(new(Any.Room)).Smooth(waypoints).Zip(truth, (state, ue) => (state.Position - ue).Length)];

        // A measurement's mean error is 0.032 m.
        Assert.InRange(errorsM.Average(), 0, 0.016);
        Assert.InRange(errorsM.Max(), 0, 0.1);
    }

    private static ITracker Create(string name) => name == "kalman" ? new KalmanTracker(new(), Any.Room) : new GmPhdTracker(new(), Any.Room);

    private static Track[] Confirmed(ITracker tracker, int step, IEnumerable<ProxyMeasurement> proxies) => [.. tracker.Update(new(0.1 * step, [.. proxies])).Where(track => track.IsConfirmed)];

    private ProxyMeasurement Measured(Vec3 pointM) => new(new(pointM + 0.02 * new Vec3(_random.NextGaussian(), _random.NextGaussian(), _random.NextGaussian()), 0.0004 * Mat3.Identity));
}
