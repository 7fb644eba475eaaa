using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Plugins.Fusion;

namespace DMimo.Tests.Fusion;

public class FusionTests
{
    private const double C = Physics.LightSpeedMPerS;

    private static readonly AccessPoint[] Aps = [.. new (double X, double Y, double Z, double Yaw)[] { (0, 0, 2.8, 40), (4, 0, 0.3, 90), (8, 0, 2.8, 140), (8, 6, 0.3, -140), (4, 6, 2.8, -90), (0, 6, 0.3, -40) }
        .Select((pose, index) => new AccessPoint(index, $"p{index}", new(pose.X, pose.Y, pose.Z)) { Orientation = Rotation.FromDegrees(pose.Yaw, 5, 20 * index) })];

    [Fact]
    public void Inverse_sigma_points_give_the_moments_of_a_Monte_Carlo_run()
    {
        (AccessPoint ap, var random, var deviations) = (Aps[2], new Random(1), new Vec3(0.1 / C, 0.08, 0.04));
        var path = new PathEstimate { DelayS = 4 / C, ThetaRad = 1.8, PhiRad = 0.1, Covariance = Mat3.Diagonal(deviations.Times(deviations)) };
        Vec3[] ends = [.. Enumerable.Range(0, 100_000).Select(_ =>
            ap.PositionM + (4 + 0.1 * random.NextGaussian()) * (ap.Orientation * new Direction(1.8 + 0.08 * random.NextGaussian(), 0.1 + 0.04 * random.NextGaussian()).Unit))];
        Vec3 mean = ends.Aggregate((sum, end) => sum + end) / ends.Length;
        var model = new SigmaPointModel(new() { RangeStdM = 1e-6, AngleStdDeg = 1e-6 }, new(Any.Room, Aps), ap);

        PositionEstimate position = Assert.Single(model.Transform(new(new(ap, 0, 0), [path]))).Position.Value;

        Near.Equal(mean, position.MeanM, 0.003);
        Near.Relative(1.0 / ends.Length * ends.Aggregate(default(Mat3), (sum, end) => sum + Mat3.Outer(end - mean)), position.CovarianceM2, 0.02);
    }

    [Theory]
    [InlineData(Synchronisation.Ue, true, true, true)]
    [InlineData(Synchronisation.Ue, true, false, false)]
    [InlineData(Synchronisation.Ue, true, false, true)]
    [InlineData(Synchronisation.None, false, true, true)]
    [InlineData(Synchronisation.Aps, true, true, true)]
    [InlineData(Synchronisation.Aps, true, false, false)]
    public void Any_kind_of_partial_measurement_finds_the_ue_with_an_honest_covariance(Synchronisation synchronisation, bool delay, bool theta, bool phi)
    {
        const int Trials = 200;
        (var random, var squares) = (new Random(1), new List<double>());
        for (int trial = 0; trial < Trials; trial++)
        {
            (Vec3 ue, double clockM) = (random.PointIn(new(new(1, 1, 0.5), new(7, 5, 2.5))), synchronisation == Synchronisation.Aps ? random.Between(-500, 500) : 0);
            PathEstimate Measured(AccessPoint ap) => PathOf(ap, ue) is var exact ? exact with
            {
                DelayS = delay ? exact.DelayS + (clockM + 0.03 * random.NextGaussian()) / C : null,
                ThetaRad = theta ? exact.ThetaRad + 0.03 * random.NextGaussian() : null,
                PhiRad = phi ? exact.PhiRad + 0.03 * random.NextGaussian() : null,
            } : null;

            foreach (PositionEstimate found in Fuse(synchronisation, ap => [Measured(ap)]).Select(proxy => proxy.Position).Take(1))
                squares.Add(found.CovarianceM2.Inverse().Quadratic(found.MeanM - ue));
        }

        // 7.81 is the 95th percentile of χ² with three degrees of freedom.
        Assert.InRange(squares.Count(square => square < 7.81), 0.88 * Trials, 0.995 * Trials);
    }

    [Fact]
    public void Two_ues_among_clutter_give_two_proxies_with_one_path_of_each_ap()
    {
        Vec3[] ues = [new(2, 2, 1), new(6, 3.5, 1.4)];
        var random = new Random(1);

        IReadOnlyList<ProxyMeasurement> proxies = Fuse(Synchronisation.Ue, ap => [.. ues.Select(ue => PathOf(ap, ue)), PathOf(ap, random.PointIn(Any.Room), lossDb: 8)]);

        Assert.Equal(ues, proxies.Select(proxy => proxy.Position.MeanM).OrderBy(mean => mean.X), (a, b) => (a - b).Length < 0.01);
        Assert.All(proxies, proxy => Assert.Equal(Aps, proxy.Support.Select(support => support.Ap)));
    }

    [Fact]
    public void The_image_in_a_wall_is_rejected_even_where_the_area_reaches_past_that_wall()
    {
        Vec3 ue = new(3, 2, 1), image = new(3, 2, -1);
        var oversize = new Area(new(-2, -2, -2), new(10, 8, 5));

        IReadOnlyList<ProxyMeasurement> proxies = Fuse(Synchronisation.Ue, ap => [PathOf(ap, ue), PathOf(ap, image, lossDb: 3)], oversize);

        Near.Equal(ue, Assert.Single(proxies).Position.MeanM, 0.01);
    }

    [Theory]
    [InlineData(0, false, 1)]
    [InlineData(0, true, 2)]
    [InlineData(-6, false, 2)]
    public void A_late_cluster_of_few_aps_is_a_ue_only_if_it_is_tracked_or_clearly_stronger(double lossDb, bool isTracked, int ues)
    {
        Vec3 ue = new(3, 2, 1), late = new(3.8, 3.2, 1.5);
        Track[] predicted = isTracked ? [new(1, new(late, 0.01 * Mat3.Identity), default)] : [];
        PathEstimate[] PathsOf(AccessPoint ap) => ap.Index < 2 ? [PathOf(ap, ue), PathOf(ap, late, lossDb)] : [PathOf(ap, ue)];

        IReadOnlyList<ProxyMeasurement> proxies = Fuse(Synchronisation.Ue, PathsOf, predicted: predicted);

        Assert.Equal(new[] { ue, late }.Take(ues), proxies.Select(proxy => proxy.Position.MeanM), (a, b) => (a - b).Length < 0.01);
    }

    [Fact]
    public void A_blocked_ap_that_offers_only_an_echo_does_not_pull_the_position()
    {
        var ue = new Vec3(3, 2, 1);

        ProxyMeasurement proxy = Fuse(Synchronisation.Ue, ap => [PathOf(ap, ap.Index == 1 ? ue with { Y = 3 } : ue)])[0];

        Near.Equal(ue, proxy.Position.MeanM, 0.005);
        Assert.DoesNotContain(proxy.Support, support => support.Ap.Index == 1);
    }

    private static PathEstimate PathOf(AccessPoint ap, Vec3 pointM, double lossDb = 0) => new()
    {
        DelayS = (pointM - ap.PositionM).Length / C,
        ThetaRad = ap.DirectionTo(pointM).ThetaRad,
        PhiRad = ap.DirectionTo(pointM).PhiRad,
        PowerDb = -20 * Math.Log10((pointM - ap.PositionM).Length) - lossDb,
        Covariance = 0.03 * 0.03 * Mat3.Diagonal(new(1 / (C * C), 1, 1)),
    };

    private static IReadOnlyList<ProxyMeasurement> Fuse(Synchronisation synchronisation, Func<AccessPoint, PathEstimate[]> pathsOf, Area area = null, Track[] predicted = null)
    {
        var site = new Site(area ?? Any.Room, Aps) { Synchronisation = synchronisation };
        var exact = new SigmaPointSettings { RangeStdM = 1e-6, AngleStdDeg = 1e-6 };
        ApReport[] reports = [.. Aps.Select(ap => new PathSet(new(ap, 0, 0), pathsOf(ap))).Select(set => new ApReport(set, new SigmaPointModel(exact, site, set.Envelope.Ap).Transform(set)))];
        return new ClusteringPlugin().Create(new(), new(site)).Fuse(0, reports, predicted ?? []);
    }
}
