using System.Numerics;
using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;

namespace DMimo.Tests.Bounds;

public class TheoremTests
{
    private const double BandwidthHz = 115e6;
    private static readonly ArrayPattern Pattern = Any.Panel.At(Any.CarrierHz);

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void The_schur_complement_of_the_full_fim_is_the_equivalent_fim_even_if_one_weight_is_unseen(int seed)
    {
        var random = new Random(seed);
        ArrayPattern pattern = seed % 2 == 0 ? Pattern : Any.IdealPanel(2, 3, Polarisation.V).At(Any.CarrierHz);
        (Direction direction, (Complex, Complex) weights) = (random.AnyDirection(), (random.NextComplexGaussian(), random.NextComplexGaussian()));

        Near.Relative(PathInformation.Equivalent(pattern, direction, weights, BandwidthHz), PathInformation.Equivalent(PathInformation.Full(pattern, direction, weights, BandwidthHz)), 1e-6);
    }

    [Fact]
    public void Theorems_1_and_2_give_the_closed_forms_of_a_centred_ideal_array_along_the_right_axes()
    {
        const int Tones = 64;
        const double DistanceM = 4, AzimuthRad = 0.5;
        var site = new Site(Any.Room, [new(0, "p", default) { Array = Any.IdealPanel(2, 4, Polarisation.V) }]) { CarrierHz = Any.CarrierHz };
        ApBound ap = ApBound.Of(site, _ => new() { Layout = Any.Layout(8, Tones) })[0];
        (Vec3 radial, _, Vec3 across) = new Direction(Math.PI / 2, AzimuthRad).Frame();
        double twiceSnr = 2 * 8 * Tones / (DistanceM * DistanceM), moment = Math.Pow(400e6 / Tones, 2) * (Tones * Tones - 1) / 12;

        DecoupledInformation information = ap.Decoupled(DistanceM * radial);

        Near.Relative(twiceSnr * moment * Math.Pow(Math.Tau / Physics.LightSpeedMPerS, 2), information.Distance, 1e-9);
        Near.Relative(twiceSnr * Math.Pow(Math.PI * Math.Cos(AzimuthRad) / DistanceM, 2) * (4 * 4 - 1) / 12, information.Azimuth, 1e-9);
        Near.Relative(twiceSnr * Math.Pow(Math.PI / DistanceM, 2) * (2 * 2 - 1) / 12, information.Elevation, 1e-9);
        Near.Relative(information.Azimuth, information.Total.Position.Quadratic(across), 1e-9);
        Near.Relative(ap.At(DistanceM * radial).Position, information.Total.Position, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Theorem_3_equals_the_inverse_of_the_matrix(int seed)
    {
        var random = new Random(seed);
        (double Distance, double Azimuth, double BearingRad)[] aps = [.. Enumerable.Range(0, 1 + seed % 5).Select(_ => (random.Between(1, 100), random.Between(1, 100), random.Between(-3, 3)))];
        double xx = aps.Sum(ap => ap.Distance * Math.Pow(Math.Cos(ap.BearingRad), 2) + ap.Azimuth * Math.Pow(Math.Sin(ap.BearingRad), 2));
        double yy = aps.Sum(ap => ap.Distance + ap.Azimuth) - xx, xy = aps.Sum(ap => (ap.Distance - ap.Azimuth) * Math.Sin(2 * ap.BearingRad) / 2);

        var factor = GeometryFactor.Of(aps);

        Near.Relative(Math.Sqrt((xx + yy) / (xx * yy - xy * xy)), factor.PebM, 1e-9);
        Assert.True(factor.PebM >= factor.OptimalPebM);
    }

    [Fact]
    public void Evenly_spread_or_circular_informations_reach_the_optimum_and_ranges_on_a_line_never_do()
    {
        Assert.Equal(2 / Math.Sqrt(30), GeometryFactor.Of(Enumerable.Range(0, 3).Select(i => (9.0, 1.0, Math.Tau * i / 3))).PebM, 1e-12);
        Assert.Equal(2 / Math.Sqrt(20), GeometryFactor.Of([(5, 5, 0.1), (5, 5, 0.2)]).PebM, 1e-12);
        Assert.Equal(double.PositiveInfinity, GeometryFactor.Of([(5, 0, 0.3), (7, 0, 0.3 + Math.PI)]).PebM);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void Theorem_4_equals_numerical_integration_over_the_tilt(int seed)
    {
        var random = new Random(seed);
        var tilt = new Tilt(random.Between(-3, 3), seed == 1 ? 0 : Math.Exp(random.Between(-2, 6)));
        (Direction direction, Complex v, Complex h) = (random.InFront(), random.NextComplexGaussian(), random.NextComplexGaussian());
        double[,] expected = new double[7, 7];
        foreach ((double angleRad, double weight) in Quadrature(tilt))
        {
            (double sine, double cosine) = Math.SinCos(angleRad);
            double[,] full = PathInformation.Full(Pattern, direction, (cosine * v, sine * h), BandwidthHz);
            double[] chain = [1, 1, 1, cosine, cosine, sine, sine];
            for (int i = 0; i < 49; i++)
                expected[i / 7, i % 7] += weight * chain[i / 7] * chain[i % 7] * full[i / 7, i % 7];
        }

        double[,] actual = PathInformation.TiltAveraged(Pattern, direction, (v, h), BandwidthHz, tilt);

        for (int i = 0; i < 49; i++)
            Assert.Equal(expected[i / 7, i % 7], actual[i / 7, i % 7], 1e-9 * Math.Sqrt(expected[i / 7, i / 7] * expected[i % 7, i % 7]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(200)]
    public void The_mean_information_on_a_position_equals_numerical_integration(double concentration)
    {
        ApBound ap = ApBound.Of(new(Any.Room, new Random(1).Aps(1, Any.Panel)), _ => new() { Layout = Any.Layout(16) })[0];
        (var tilt, var ue) = (new Tilt(0.6, concentration), new Vec3(1, 2, 1));

        Near.Relative(Quadrature(tilt).Select(node => node.Weight * ap.At(ue, 10, node.AngleRad)).Aggregate((sum, part) => sum + part).Position, ap.At(ue, 10, tilt).Position, 1e-9);
    }

    private static IEnumerable<(double AngleRad, double Weight)> Quadrature(Tilt tilt)
    {
        double[] density = [.. Enumerable.Range(0, 256).Select(i => Math.Exp(tilt.Concentration * (Math.Cos(Math.Tau * i / 256 - tilt.MeanRad) - 1)))];
        double total = density.Sum();
        return density.Select((value, i) => (Math.Tau * i / 256, value / total));
    }
}
