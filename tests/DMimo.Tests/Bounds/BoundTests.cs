using System.Numerics;
using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Plugins.Selection;
using MathNet.Numerics.LinearAlgebra;

namespace DMimo.Tests.Bounds;

public class BoundTests
{
    private const double SnrDb = 15;

    // This covers the paper's misprints in B_e, the equivalent FIM, the tilt and the turn into the global frame.
    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void The_bound_equals_that_from_finite_differences_of_the_signal(int seed)
    {
        var random = new Random(seed);
        var synchronisation = (Synchronisation)(seed % 3);
        AntennaArray array = seed % 4 == 0 ? Any.IdealPanel(2, 2, Polarisation.V) : Any.Panel;
        (AccessPoint[] aps, Vec3 ue, double tiltRad) = (random.Aps(3, array), random.PointIn(Any.Room), random.Between(-3, 3));

        Matrix<double> information = aps.Select(ap => BySignal(ap, ue, tiltRad, synchronisation)).Aggregate((sum, part) => sum + part);
        int unknowns = synchronisation == Synchronisation.Aps ? 4 : 3;

        Near.Relative(Math.Sqrt(information.SubMatrix(0, unknowns, 0, unknowns).Inverse().SubMatrix(0, 3, 0, 3).Trace()), BoundOf(aps, ue, tiltRad, synchronisation).PebM, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Moving_the_scene_or_turning_it_about_the_vertical_changes_nothing(int seed)
    {
        var random = new Random(seed);
        (AccessPoint[] aps, Vec3 ue, Mat3 turn, Vec3 shift) = (random.Aps(3, Any.Panel), random.PointIn(Any.Room), Rotation.FromAngles(random.Between(-3, 3), 0, 0), 50 * random.PointIn(Any.Room));
        AccessPoint[] moved = [.. aps.Select(ap => ap with { PositionM = turn * ap.PositionM + shift, Orientation = turn * ap.Orientation })];

        Near.Relative(BoundOf(aps, ue, 0.7).PebM, BoundOf(moved, turn * ue + shift, 0.7).PebM, 1e-8);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Another_ap_never_raises_the_bound(int seed)
    {
        var random = new Random(seed);
        (AccessPoint[] aps, Vec3 ue) = (random.Aps(6, Any.Panel), random.PointIn(Any.Room));

        double[] pebsM = [.. Enumerable.Range(1, 6).Select(count => BoundOf(aps[..count], ue, 0.3, (Synchronisation)(seed % 3)).PebM)];

        Assert.Equal(pebsM.OrderDescending(), pebsM);
        Assert.True(double.IsFinite(pebsM[1]));
    }

    [Fact]
    public void Without_a_shared_clock_one_ap_leaves_the_line_of_sight_unobserved()
    {
        AccessPoint ap = new(0, "p", new(0, 3, 2)) { Array = Any.Panel };

        ErrorBound bound = BoundOf([ap], new(4, 6, 2), 0, Synchronisation.None);

        Assert.Equal(double.PositiveInfinity, bound.PebM);
        Near.Equal(new Vec3(0.8, 0.6, 0), Assert.Single(bound.Axes, axis => double.IsInfinity(axis.DeviationM)).Direction, 1e-6);
    }

    [Fact]
    public void Two_ranges_at_right_angles_fix_a_point_in_the_plane_but_not_in_space()
    {
        var site = new Site(Any.Room, [new(0, "a", new(0, 3, 1)), new(1, "b", new(4, 0, 1))]);
        PositionInformation[] parts = [.. ApBound.Of(site, _ => new() { DelayStdS = 0.1 / Physics.LightSpeedMPerS }).Select(ap => ap.At(new(4, 3, 1)))];
        var plane = new ErrorBound(parts[0] + parts[1], new(new(0, 0, 1), new(8, 6, 1)));

        Assert.Equal(0.1 * Math.Sqrt(2), plane.PebM, 1e-12);
        Assert.Equal(0.5, plane.ShareOf(parts[0]).Value, 1e-12);
        Assert.Equal(double.PositiveInfinity, new ErrorBound(parts[0] + parts[1], Any.Room).PebM);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 0, 2)]
    [InlineData(0, 0, -2)]
    [InlineData(-3, 0, 0)]
    [InlineData(0, 3, 0)]
    public void No_place_gives_nan(double x, double y, double z)
    {
        foreach (AntennaArray array in new AntennaArray[] { Any.Panel, Any.IdealPanel(1, 1, Polarisation.H), Any.IdealPanel(1, 4, Polarisation.V) })
            Assert.True(BoundOf([new(0, "p", default) { Array = array }], new(x, y, z), 0).PebM > 0);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Greedy_selection_is_close_to_exhaustive_which_is_the_best_of_all_subsets(int seed)
    {
        var random = new Random(seed);
        Vec3[] ues = [random.PointIn(Any.Room), random.PointIn(Any.Room)];
        var search = new SubsetSearch([.. ModelsOf(random.Aps(8, Any.Panel), Synchronisation.Ue).Select(ap => ues.Select(ue => ap.At(ue, SnrDb)).ToArray())], Any.Room);
        int count = 1 + seed % 5;
        double least = Enumerable.Range(0, 256).Where(mask => int.PopCount(mask) == count).Min(mask => search.Cost(Enumerable.Range(0, 8).Where(ap => (mask >> ap & 1) == 1)));

        List<int> greedy = search.Greedy(count, []);

        Near.Relative(least, search.Cost(search.Exhaustive(count, [])), 1e-9);
        Assert.Equal(count, greedy.Distinct().Count());
        Near.Relative(least, search.Cost(greedy), 0.05);
    }

    private static IReadOnlyList<ApBound> ModelsOf(AccessPoint[] aps, Synchronisation synchronisation) =>
        ApBound.Of(new(Any.Room, aps) { CarrierHz = Any.CarrierHz, Synchronisation = synchronisation }, ap => new() { Layout = Any.Layout(ap.Array.PortCount, 8) });

    private static ErrorBound BoundOf(AccessPoint[] aps, Vec3 ue, double tiltRad, Synchronisation synchronisation = Synchronisation.Ue) =>
        new(ModelsOf(aps, synchronisation).Select(ap => ap.At(ue, SnrDb, tiltRad)).Aggregate((sum, part) => sum + part), Any.Room);

    // The information on (x, y, z, clock), from the part of the signal's change that the unknown weights cannot explain.
    private static Matrix<double> BySignal(AccessPoint ap, Vec3 ue, double tiltRad, Synchronisation synchronisation)
    {
        const double Step = 1e-6;
        ArrayPattern pattern = ap.Array.At(Any.CarrierHz);
        int ports = pattern.PortCount;
        IReadOnlyList<double> tones = Any.Layout(ports, 8).FrequenciesHz;
        Matrix<Complex> Basis(Vec3 point, double clockM)
        {
            Complex[] response = pattern.Response(ap.DirectionTo(point));
            double rangeM = synchronisation == Synchronisation.None ? 0 : (point - ap.PositionM).Length + clockM;
            return Matrix<Complex>.Build.Dense(ports * tones.Count, 2, (row, column) =>
                response[column * ports + row % ports] * Complex.FromPolarCoordinates(1, -Math.Tau * (tones[row / ports] - 5e9) * rangeM / Physics.LightSpeedMPerS));
        }

        (_, Vec3 vertical, Vec3 horizontal) = Direction.Of(ue - ap.PositionM).Frame();
        Vec3 field = ap.Orientation.Transposed() * (Math.Cos(tiltRad) * vertical + Math.Sin(tiltRad) * horizontal);
        field = Decibels.ToAmplitude(SnrDb) / ((ue - ap.PositionM).Length * Math.Sqrt(pattern.MeanGain)) * field;
        var weights = CreateVector.Dense<Complex>([field.Dot(ap.DirectionTo(ue).Frame().Theta), field.Dot(ap.DirectionTo(ue).Frame().Phi)]);
        var changes = CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, 4).Select(axis =>
            (Basis(ue + Step * Vec3.Axis(axis), axis / 3 * Step) - Basis(ue - Step * Vec3.Axis(axis), -(axis / 3) * Step)) * weights / (2 * Step)));
        Matrix<Complex> basis = Basis(ue, 0), rest = changes - basis * basis.ConjugateTransposeThisAndMultiply(basis).PseudoInverse() * basis.ConjugateTransposeThisAndMultiply(changes);
        return rest.ConjugateTransposeThisAndMultiply(rest).Map(value => 2 * value.Real);
    }
}
