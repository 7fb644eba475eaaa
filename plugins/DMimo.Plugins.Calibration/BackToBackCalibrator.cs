using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Calibration;

/// <summary>Multiplies by conj(H) / max(|H|², floor): the exact inverse where H is sound, and a bounded gain where it is not.</summary>
internal sealed class BackToBackCalibrator : ICalibrator
{
    private readonly ComplexMatrix _inverse;
    private readonly SnapshotLayout _recorded;
    private readonly SnapshotLayout _calibrated;
    private readonly string _path;

    public BackToBackCalibrator(ResponseAverage response, BackToBackSettings settings, StageContext context)
    {
        (_recorded, _path) = (response.Layout, settings.Recording);
        int ports = _recorded.PortCount, tones = _recorded.ToneCount;
        double[] portPowers = [.. Enumerable.Range(0, ports).Select(port => Enumerable.Range(0, tones).Average(tone => response[port, tone].Power()))];
        double weak = Decibels.ToPower(settings.WeakResponseDb), typical = portPowers.Order().ElementAt(ports / 2);
        int[] live = [.. Enumerable.Range(0, ports).Where(port => portPowers[port] > Math.Max(weak * typical, 2 * response.NoiseVariance))];
        if (live.Length < ports)
        {
            context.Warn(
                "port-dead",
                $"{_path}: port {string.Join(", ", Enumerable.Range(0, ports).Except(live))} of AP '{context.Ap.Id}' has no signal and is left out. Check its connector and switch.",
                context.Ap);
        }

        _inverse = new(tones, ports);
        ComplexView inverse = _inverse;
        double[] gains = new double[tones];
        for (int tone = 0; tone < tones; tone++)
        {
            Complex cable = ComplexMath.Phasor(-Math.Tau * _recorded.FrequenciesHz[tone] * settings.ReferenceDelayS);
            foreach (int port in live)
            {
                Complex value = response[port, tone];
                double divisor = Math.Max(value.Power(), weak * portPowers[port]);
                inverse[tone, port] = cable * value.Conjugate() / divisor;
                gains[tone] += value.Power() / divisor / live.Length;
            }
        }

        // The extractor is told what was faded out, or it would take the hole in the band for more paths.
        _calibrated = gains.Min() < 0.99 ? _recorded.WithToneGains(gains) : _recorded;
    }

    public bool Calibrate(Snapshot snapshot)
    {
        if (snapshot.Layout != _recorded && (snapshot.Layout.PortCount != _recorded.PortCount || !snapshot.Layout.FrequenciesHz.SequenceEqual(_recorded.FrequenciesHz)))
            throw new InputException(_path, "the calibration has other ports or frequencies than the recording", "Record both with the same settings.");
        var values = ComplexView.Of(snapshot);
        Kernels.MultiplyElements(values, _inverse, values);
        if (_calibrated != _recorded)
            snapshot.Layout = _calibrated;
        return true;
    }
}
