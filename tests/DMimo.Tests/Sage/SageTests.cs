using System.Numerics;
using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Plugins.Sage;

namespace DMimo.Tests.Sage;

public class SageTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void One_path_reaches_the_Cramer_Rao_bound_and_states_it()
    {
        const int Trials = 400;
        (SnapshotLayout layout, var truth) = (Any.Layout(16), new Ray(13.37e-9, new(1.3, 0.4), 1.2, new(0.3, -0.7)));
        SageExtractor extractor = ExtractorOf(Any.Panel);
        using Snapshot clean = Receive(Any.Panel, layout, 0, truth);
        double amplitude = Math.Sqrt(layout.ToneCount / Any.Panel.At(Any.CarrierHz).MeanGain);
        Mat3 bound = PathInformation.Equivalent(Any.Panel.At(Any.CarrierHz), truth.Direction, (amplitude * truth.V, amplitude * truth.H), PathInformation.EffectiveBandwidthHz(layout.FrequenciesHz)).Inverse();
        (Mat3 errors, Mat3 stated, int extra) = (default, default, 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            using var snapshot = new Snapshot(clean.Envelope, layout);
            clean.Parts.CopyTo(snapshot.Parts);
            AddNoise(snapshot, 1);
            IReadOnlyList<PathEstimate> paths = extractor.Extract(snapshot).Paths;
            PathEstimate path = paths.MaxBy(path => path.SnrDb);
            errors += 1.0 / Trials * Mat3.Outer(new(path.DelayS.Value - truth.DelayS, path.ThetaRad.Value - truth.Direction.ThetaRad, path.PhiRad.Value - truth.Direction.PhiRad));
            (stated, extra) = (stated + 1.0 / Trials * path.Covariance, extra + paths.Count - 1);
        }

        Assert.All([0, 1, 2], i => Assert.InRange(Math.Sqrt(errors[i, i] / bound[i, i]), 0.9, 1.15));
        Assert.All([0, 1, 2], i => Assert.InRange(Math.Sqrt(stated[i, i] / bound[i, i]), 0.9, 1.2));
        Assert.InRange(extra, 0, Trials / 5);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void The_data_give_the_number_of_paths_and_each_is_found_off_the_grid(int seed)
    {
        var random = new Random(seed);
        Ray[] rays = [.. Enumerable.Range(0, 1 + seed % 4).Select(i => new Ray((6 + 7 * i + 3 * random.NextDouble()) * 1e-9, random.InFront(), ComplexMath.Phasor(seed + i), 0.5 * random.NextComplexGaussian()))];
        using Snapshot snapshot = Receive(Any.Panel, Any.Layout(16), 0.3, rays);

        PathEstimate[] paths = [.. ExtractorOf(Any.Panel).Extract(snapshot).Paths.Where(path => path.SnrDb > 15)];

        Assert.Equal(rays.Length, paths.Length);
        foreach ((Ray ray, PathEstimate path) in rays.Zip(paths))
        {
            Assert.Equal(ray.DelayS, path.DelayS.Value, 0.04e-9);
            Near.Equal(ray.Direction.Unit, new Direction(path.ThetaRad.Value, path.PhiRad.Value).Unit, 0.02);
            Near.Equal(ray.H / ray.V, path.Weights.Value.H / path.Weights.Value.V, 0.06);
            Assert.Equal(Decibels.FromPower(ray.V.Power() + ray.H.Power()), path.PowerDb.Value, 0.5);
        }
    }

    [Fact]
    public void Two_paths_within_a_third_of_the_delay_resolution_are_parted_by_direction()
    {
        Ray[] rays = [new(10e-9, new(1.5, -0.35), 1, 0), new(10.8e-9, new(1.7, 0.3), new(0, 0.8), 0)];
        using Snapshot snapshot = Receive(Any.Panel, Any.Layout(16), 0.1, rays);

        PathEstimate[] paths = [.. ExtractorOf(Any.Panel).Extract(snapshot).Paths.Where(path => path.SnrDb > 20)];

        Assert.Equal(rays.Select(ray => ray.DelayS), paths.Select(path => path.DelayS.Value), (a, b) => Math.Abs(a - b) < 0.03e-9);
        Assert.Equal(rays.Select(ray => ray.Direction.PhiRad), paths.Select(path => path.PhiRad.Value), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void Doppler_across_a_switch_is_measured_with_its_sign_and_does_not_turn_into_angle()
    {
        // The ports are visited out of order, or Doppler and direction would be nearly the same thing.
        var layout = new SnapshotLayout(16, Any.Layout(16).FrequenciesHz) { PortTimesS = [.. Enumerable.Range(0, 16).Select(port => port * 7 % 16 * 400e-6)] };
        var ray = new Ray(9e-9, new(1.4, 0.2), 1, 0.5) { DopplerHz = 25 };
        using Snapshot snapshot = Receive(Any.Panel, layout, 0.1, ray);

        PathEstimate path = ExtractorOf(Any.Panel).Extract(snapshot).Paths.MaxBy(path => path.SnrDb);

        Assert.Equal(25, path.DopplerHz.Value, 0.5);
        Near.Equal(ray.Direction.Unit, new Direction(path.ThetaRad.Value, path.PhiRad.Value).Unit, 0.005);
    }

    [Fact]
    public void What_the_array_or_the_timing_cannot_measure_is_left_empty()
    {
        IdealArray single = Any.IdealPanel(1, 1, Polarisation.V);
        using Snapshot snapshot = Receive(single, Any.Layout(1), 0.02, new Ray(9e-9, new(1.4, 0.2), 1, 0));

        PathEstimate path = ExtractorOf(single).Extract(snapshot).Paths.MaxBy(path => path.SnrDb);

        Assert.Equal(9e-9, path.DelayS.Value, 0.02e-9);
        Assert.Equal((null, null, null), (path.ThetaRad, path.PhiRad, path.DopplerHz));
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void A_row_of_ports_puts_a_path_on_the_right_cone_and_in_front(int seed)
    {
        (IdealArray row, Direction direction) = (Any.IdealPanel(1, 4, Polarisation.V), new Random(seed).InFront());
        using Snapshot snapshot = Receive(row, Any.Layout(4), 0.05, new Ray(9e-9, direction, 1, 0));

        PathEstimate path = ExtractorOf(row).Extract(snapshot).Paths.MaxBy(path => path.SnrDb);

        Vec3 found = new Direction(path.ThetaRad.Value, path.PhiRad.Value).Unit;
        Assert.Equal(direction.Unit.Y, found.Y, 0.01);
        Assert.InRange(found.X, 0, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(21)]
    public void Few_tones_at_four_ports_give_a_direction(int tones)
    {
        (IdealArray square, var direction) = (Any.IdealPanel(2, 2, Polarisation.V), new Direction(1.3, 0.4));
        using Snapshot snapshot = Receive(square, Any.Layout(4, tones), 0.005, new Ray(1e-9, direction, 1, 0));

        PathEstimate path = ExtractorOf(square).Extract(snapshot).Paths.MaxBy(path => path.SnrDb);

        Near.Equal(direction.Unit, new Direction(path.ThetaRad.Value, path.PhiRad.Value).Unit, 0.02);
    }

    [Fact]
    public void Without_a_shared_clock_the_signal_is_found_at_any_delay()
    {
        using Snapshot snapshot = Receive(Any.Panel, Any.Layout(16), 0.1, new Ray(101e-9, new(1.4, 0.2), 1, 0));

        PathSet set = ExtractorOf(Any.Panel, Synchronisation.Aps).Extract(snapshot);

        Assert.Equal(64 / 400e6, set.DelayPeriodS.Value, 1e-15);
        Assert.Equal(0, Math.IEEERemainder(set.Paths.MaxBy(path => path.SnrDb).DelayS.Value - 101e-9, set.DelayPeriodS.Value), 0.02e-9);
    }

    [Theory]
    [InlineData(1e-15)]
    [InlineData(1e15)]
    public void The_level_of_the_data_does_not_matter(double level)
    {
        using Snapshot snapshot = Receive(Any.Panel, Any.Layout(16), 0.1 * level, new Ray(9e-9, new(1.4, 0.2), level, 0));

        Assert.Equal(9e-9, ExtractorOf(Any.Panel).Extract(snapshot).Paths.MaxBy(path => path.SnrDb).DelayS.Value, 0.02e-9);
    }

    [Theory]
    [InlineData(1 - 1e-9)] // Only just lopsided: the same signal, without the shortcut for real shapes.
    [InlineData(0.1)]
    public void A_lopsided_band_gives_the_paths_of_a_symmetric_one(double gainOfLowestThird)
    {
        SnapshotLayout symmetric = Any.Layout(16), lopsided = symmetric.WithToneGains([.. symmetric.FrequenciesHz.Select((_, tone) => tone < symmetric.ToneCount / 3 ? gainOfLowestThird : 1)]);
        using Snapshot whole = Receive(Any.Panel, symmetric, 0.05, new(9e-9, new(1.4, 0.2), 1, 0.3), new(21e-9, new(1.7, -0.5), 0.2, 0.5)), faded = new(whole.Envelope, lopsided);
        for (int i = 0; i < 16 * symmetric.ToneCount; i++)
            faded[i % 16, i / 16] = lopsided.ToneGains[i / 16] * whole[i % 16, i / 16];

        PathEstimate[] Strong(Snapshot snapshot) => [.. ExtractorOf(Any.Panel).Extract(snapshot).Paths.Where(path => path.SnrDb > 15)];
        (PathEstimate[] expected, PathEstimate[] actual) = (Strong(whole), Strong(faded));

        double tolerance = gainOfLowestThird > 0.5 ? 1e-4 : 0.02;
        Assert.Equal((2, 2), (expected.Length, actual.Length));
        Assert.All([0, 1], i => Near.Equal(new Vec3(1e9 * expected[i].DelayS.Value, expected[i].ThetaRad.Value, expected[i].PhiRad.Value), new Vec3(1e9 * actual[i].DelayS.Value, actual[i].ThetaRad.Value, actual[i].PhiRad.Value), tolerance));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_new_layout_for_each_snapshot_is_not_kept_for_good(double hopHz)
    {
        const int Snapshots = 700;
        var array = new IdealArray([new(default, Polarisation.V), new(new(0, 0.027, 0), Polarisation.V)]);
        SageExtractor extractor = ExtractorOf(array);
        WeakReference Extract(int step)
        {
            var layout = new SnapshotLayout(2, Any.Layout(2, 16).FrequenciesHz.Select(hz => hz + step * hopHz));
            using Snapshot snapshot = Receive(array, layout, 0.01, new Ray(10e-9, new(1.57, 0.3), 1, 0));
            Assert.Equal(10e-9, extractor.Extract(snapshot).Paths.MaxBy(path => path.SnrDb).DelayS.Value, 0.1e-9);
            return new(layout);
        }

        WeakReference[] layouts = [.. Enumerable.Range(0, Snapshots).Select(step =>
        {
            if (step % 100 == 0)
                GC.Collect();
            return Extract(step);
        })];
        GC.Collect();

        Assert.InRange(layouts.Count(layout => layout.IsAlive), 0, hopHz == 0 ? 2 : Snapshots / 2);
        GC.KeepAlive(extractor);
    }

    private static SageExtractor ExtractorOf(AntennaArray array, Synchronisation synchronisation = Synchronisation.Ue)
    {
        var ap = new AccessPoint(0, "p", default) { Array = array };
        return new(new(), new(new(Any.Room, [ap]) { Synchronisation = synchronisation }) { Ap = ap }, new());
    }

    // The signal model, written out in double precision with the exact pattern at every tone.
    private Snapshot Receive(AntennaArray array, SnapshotLayout layout, double noise, params Ray[] rays)
    {
        var snapshot = new Snapshot(new(new(0, "p", default), 0, 0), layout);
        double scale = 1 / Math.Sqrt(array.At(Any.CarrierHz).MeanGain);
        foreach ((int tone, double hz) in layout.FrequenciesHz.Index())
        {
            foreach (Ray ray in rays)
            {
                Complex[] response = array.At(hz).Response(ray.Direction);
                for (int port = 0; port < layout.PortCount; port++)
                    snapshot[port, tone] += (response[port] * ray.V + response[layout.PortCount + port] * ray.H) * Complex.FromPolarCoordinates(scale, Math.Tau * (ray.DopplerHz * (layout.PortTimesS?[port] ?? 0) - hz * ray.DelayS));
            }
        }

        AddNoise(snapshot, noise);
        return snapshot;
    }

    private void AddNoise(Snapshot snapshot, double deviation)
    {
        for (int i = 0; i < snapshot.Layout.PortCount * snapshot.Layout.ToneCount; i++)
            snapshot[i % snapshot.Layout.PortCount, i / snapshot.Layout.PortCount] += deviation * _random.NextComplexGaussian();
    }

    private sealed record Ray(double DelayS, Direction Direction, Complex V, Complex H)
    {
        public double DopplerHz { get; init; }
    }
}
