using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Tests.Antennas;

public class PatternTests
{
    private static readonly Dictionary<string, ArrayPattern> Patterns = new()
    {
        ["ideal"] = Any.IdealPanel(2, 3, Polarisation.V, Polarisation.H).At(Any.CarrierHz),
        ["patch"] = Any.Panel.At(Any.CarrierHz),
        ["eadf"] = Eadf.Of(Any.Panel.At(Any.CarrierHz)),
    };

    [Theory]
    [InlineData("ideal")]
    [InlineData("patch")]
    [InlineData("eadf")]
    public void Derivatives_equal_finite_differences(string name)
    {
        const double Step = 1e-6;
        (ArrayPattern pattern, var random) = (Patterns[name], new Random(1));
        Complex[] Difference(Direction at, double theta, double phi) =>
            [.. pattern.Response(new(at.ThetaRad + theta, at.PhiRad + phi)).Zip(pattern.Response(new(at.ThetaRad - theta, at.PhiRad - phi)), (ahead, behind) => (ahead - behind) / (2 * Step))];
        for (int trial = 0; trial < 30; trial++)
        {
            Direction direction = random.AnyDirection();
            Complex[] response = new Complex[2 * pattern.PortCount], byTheta = [.. response], byPhi = [.. response];

            pattern.Evaluate(direction, response, byTheta, byPhi);

            Near.Equal(Difference(direction, Step, 0), byTheta, 1e-6);
            Near.Equal(Difference(direction, 0, Step), byPhi, 1e-6);
        }
    }

    [Fact]
    public void An_ideal_port_nearer_to_the_source_is_ahead_in_phase()
    {
        ArrayPattern pattern = new IdealArray([new(new(0, Any.HalfWaveM / 2, 0), Polarisation.V), new(default, Polarisation.H)]).At(Any.CarrierHz);

        Near.Equal([Complex.ImaginaryOne, 0, 0, 1], pattern.Response(new(Math.PI / 2, Math.PI / 2)), 1e-12);
    }

    // Without the 1/(Mθ·Mφ), the order of vec(Q) or the sign beyond the pole, this would fail between the samples.
    [Theory]
    [InlineData(8, 0)]
    [InlineData(9, -Math.PI)]
    public void The_eadf_of_a_few_samples_of_a_dipole_is_the_dipole_everywhere(int azimuths, double firstPhiRad)
    {
        Vec3 axis = new Vec3(1, -2, 3).Normalised();
        Complex[] Dipole(Direction direction) => [axis.Dot(direction.Frame().Theta), axis.Dot(direction.Frame().Phi)];
        Complex[] samples = [.. Enumerable.Range(0, 5 * azimuths).SelectMany(i => Dipole(new(Math.PI * (i / azimuths) / 4, firstPhiRad + Math.Tau * (i % azimuths) / azimuths)))];
        ArrayPattern pattern = new SampledArray(new(5, azimuths, firstPhiRad), [Any.CarrierHz], [samples]).At(Any.CarrierHz);
        var random = new Random(2);

        Assert.All(Enumerable.Range(0, 50).Select(_ => random.AnyDirection()), direction => Near.Equal(Dipole(direction), pattern.Response(direction), 1e-12));
        Assert.Equal(2.0 / 3, pattern.MeanGain, 1e-9);
    }

    [Fact]
    public void A_sampled_array_follows_its_band_and_its_feed_delay_between_frequencies()
    {
        const double FeedS = 1.5e-9;
        var panel = new PatchPanel(new(1, 2, Any.HalfWaveM));
        Complex[] Exact(double hz, Direction direction) => [.. panel.At(hz).Response(direction).Select(value => value * ComplexMath.Phasor(-Math.Tau * hz * FeedS))];
        double[] band = [5.4e9, 5.5e9, 5.6e9, 5.7e9, 5.8e9];
        Complex[][] samples = [.. band.Select(hz => Enumerable.Range(0, 13 * 24).SelectMany(i => Exact(hz, new(Math.PI * (i / 24) / 12, Math.Tau * (i % 24) / 24))).ToArray())];
        var array = new SampledArray(new(13, 24), band, samples);

        Near.Equal(Exact(5.547e9, new(1.234, 0.567)), array.At(5.547e9).Response(new(1.234, 0.567)), 1e-4);
        Assert.Equal(FeedS, array.MeanDelayS, 0.05e-9);
    }

    [Fact]
    public void The_table_scales_the_whole_array_by_one_factor_and_so_keeps_its_imbalance()
    {
        (ArrayPattern exact, var table, var random) = (Patterns["patch"], new TabulatedPattern(Any.Panel, Any.CarrierHz), new Random(3));
        double scale = 1 / Math.Sqrt(exact.MeanGain);

        Assert.All(Enumerable.Range(0, 100).Select(_ => random.AnyDirection()), direction => Near.Equal([.. exact.Response(direction).Select(value => scale * value)], table.Response(direction), 2e-3));
    }

    [Fact]
    public void Truncating_loses_the_energy_that_it_says()
    {
        var eadf = (Eadf)Patterns["eadf"];
        Eadf cut = eadf.Truncated(5);
        Direction[] torus = [.. Enumerable.Range(0, 40 * 40).Select(i => new Direction(Math.Tau * (i / 40) / 40, Math.Tau * (i % 40) / 40))];

        double lost = torus.Sum(at => eadf.Response(at).Zip(cut.Response(at), (a, b) => (a - b).Power()).Sum()), all = torus.Sum(at => eadf.Response(at).Sum(value => value.Power()));

        Near.Relative(lost / all, eadf.ShareBeyond(5), 1e-6);
    }

    [Fact]
    public void Positive_pitch_looks_down_and_angles_survive_a_round_trip()
    {
        Near.Equal(new Vec3(0, Math.Sqrt(0.75), -0.5), Rotation.FromDegrees(90, 30, 77) * Vec3.Axis(0), 1e-12);
        Near.Equal(new Vec3(-120, 40, 15), Rotation.ToDegrees(Rotation.FromDegrees(-120, 40, 15)), 1e-9);
    }
}
