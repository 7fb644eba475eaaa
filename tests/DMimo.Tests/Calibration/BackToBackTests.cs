using System.Numerics;
using DMimo.Dsp;
using DMimo.Plugins.Calibration;

namespace DMimo.Tests.Calibration;

public class BackToBackTests
{
    private const double CableS = 5e-9;
    private static readonly AccessPoint Ap = new(0, "p", default);
    private static readonly SnapshotLayout Layout = Any.Layout(4, 32);
    private readonly List<string> _warnings = [];

    [Fact]
    public void The_receiver_is_removed_and_the_cable_is_not()
    {
        using Snapshot snapshot = Calibrated(Receiver, (port, tone) => Receiver(port, tone) * Delay(tone, 20e-9));

        Assert.All(Enumerable.Range(0, 128), i => Near.Equal(Delay(i / 4, 20e-9), snapshot[i % 4, i / 4], 1e-5));
        Assert.Null(snapshot.Layout.ToneGains);
    }

    [Fact]
    public void A_notch_does_not_amplify_noise_and_the_extractor_is_told_of_it()
    {
        static Complex Notched(int port, int tone) => (tone == 9 ? 1e-5 : 1) * Receiver(port, tone);

        using Snapshot snapshot = Calibrated(Notched, (port, tone) => Notched(port, tone) + 0.01);

        Assert.All(Enumerable.Range(0, 128), i => Assert.InRange(snapshot[i % 4, i / 4].Magnitude, 0, 1.1));
        Assert.Equal(Enumerable.Range(0, 32).Select(tone => tone == 9 ? 0.0 : 1), snapshot.Layout.ToneGains, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void A_dead_port_is_named_and_silenced()
    {
        using Snapshot snapshot = Calibrated((port, tone) => port == 2 ? 0 : Receiver(port, tone), (_, _) => 1);

        Assert.Contains("port 2 of AP 'p'", Assert.Single(_warnings));
        Assert.All(Enumerable.Range(0, 32), tone => Assert.Equal(Complex.Zero, snapshot[2, tone]));
    }

    private static Complex Delay(int tone, double delayS) => ComplexMath.Phasor(-Math.Tau * Layout.FrequenciesHz[tone] * delayS);

    private static Complex Receiver(int port, int tone) => (1 + 0.2 * port + 0.3 * Math.Sin(tone)) * Delay(tone, 40e-9 + port * 1e-10);

    private static Snapshot SnapshotOf(Func<int, int, Complex> value)
    {
        var snapshot = new Snapshot(new(Ap, 0, 0), Layout);
        for (int i = 0; i < 128; i++)
            snapshot[i % 4, i / 4] = value(i % 4, i / 4);
        return snapshot;
    }

    private Snapshot Calibrated(Func<int, int, Complex> receiver, Func<int, int, Complex> measured)
    {
        var response = new ResponseAverage(Layout);
        using Snapshot cable = SnapshotOf((port, tone) => receiver(port, tone) * Delay(tone, CableS));
        response.Add(cable);
        Snapshot snapshot = SnapshotOf(measured);
        var context = new StageContext(new(Any.Room, [Ap])) { Ap = Ap, OnWarning = warning => _warnings.Add(warning.Text) };
        Assert.True(new BackToBackCalibrator(response, new() { Recording = "b2b", ReferenceDelayS = CableS }, context).Calibrate(snapshot));
        return snapshot;
    }
}
