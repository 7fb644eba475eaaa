using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Touchstone;

/// <summary>Divides each port by its swept response, which need not have been taken at the snapshot's tones.</summary>
internal sealed class SweepCalibrator(ApSweeps sweeps, double referenceDelayS, WarningHandler warn) : ICalibrator
{
    private const int Nodes = 4;
    private const double WeakDb = -30;

    private readonly double[] _sweptHz = [.. sweeps.First.FrequenciesHz];
    private (SnapshotLayout Layout, ComplexMatrix Inverse)? _prepared;

    public bool Calibrate(Snapshot snapshot)
    {
        if (_prepared?.Layout != snapshot.Layout)
            _prepared = (snapshot.Layout, InverseAt(snapshot.Layout.FrequenciesHz));
        var values = ComplexView.Of(snapshot);
        Kernels.MultiplyElements(values, _prepared.Value.Inverse, values);
        return true;
    }

    private ComplexMatrix InverseAt(IReadOnlyList<double> tonesHz)
    {
        sweeps.First.CheckCovers(tonesHz[0], tonesHz[^1], FormattableString.Invariant($"the tones from {tonesHz[0]:G6} to {tonesHz[^1]:G6} Hz"));
        var inverse = new ComplexMatrix(tonesHz.Count, sweeps.Traces.Count);
        foreach ((int port, Complex[] trace) in sweeps.Traces.Index())
        {
            double delayS = MeanDelayS(trace);
            Complex[] response = [.. tonesHz.Select(toneHz => Interpolate(trace, delayS, toneHz))];
            double floor = Decibels.ToPower(WeakDb) * response.Average(value => value.Power());
            if (!(floor > 0 && double.IsFinite(floor)))
                throw new InputException(sweeps.First.Path, $"the response of port {port} is zero or infinite", "Check parameters, or sweep it again.");
            if (response.Any(value => value.Power() < floor))
            {
                warn(
                    "tones-weak",
                    $"{sweeps.First.Path}: a response is more than {-WeakDb} dB down at some tones, which are not amplified further. Leave them out of the source.");
            }

            for (int tone = 0; tone < response.Length; tone++)
                inverse[tone, port] = ComplexMath.Phasor(-Math.Tau * tonesHz[tone] * referenceDelayS) * response[tone].Conjugate() / Math.Max(response[tone].Power(), floor);
        }

        return inverse;
    }

    // A response has no negative delay to speak of, so a turn of the phase between points is taken backwards, up to seven eighths of a circle.
    private double MeanDelayS(Complex[] trace)
    {
        double turnRad = trace.Length > 1 ? ComplexMath.Dot(trace.AsSpan(..^1), trace.AsSpan(1)).Phase : 0;
        return turnRad == 0 ? 0 : (turnRad > Math.PI / 4 ? Math.Tau - turnRad : -turnRad) * (trace.Length - 1) / (Math.Tau * (_sweptHz[^1] - _sweptHz[0]));
    }

    // The delay is taken out first: a long cable turns the phase too fast for a polynomial.
    private Complex Interpolate(Complex[] trace, double delayS, double frequencyHz)
    {
        int count = Math.Min(Nodes, trace.Length), found = Array.BinarySearch(_sweptHz, frequencyHz);
        int first = Math.Clamp((found < 0 ? ~found : found) - count / 2, 0, trace.Length - count);
        Complex sum = 0;
        for (int node = 0; node < count; node++)
            sum += Polynomials.LagrangeWeight(_sweptHz.AsSpan(first, count), node, frequencyHz) * ComplexMath.Phasor(Math.Tau * (_sweptHz[first + node] - frequencyHz) * delayS) * trace[first + node];
        return sum;
    }
}
