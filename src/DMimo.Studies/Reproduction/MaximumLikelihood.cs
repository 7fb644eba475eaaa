using System.Numerics;
using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Dsp;

namespace DMimo.Studies;

/// <summary>Monte Carlo trials of one AP that locates a UE from one path: a search over all delays and front directions, then Fisher scoring.</summary>
internal sealed class MaximumLikelihood
{
    private const int DelaysSearched = 3;
    private const int MostSteps = 12;

    private readonly ArrayPattern _pattern;
    private readonly BeamGrid _beams;
    private readonly double[] _offsetsHz;
    private readonly double _bandwidthHz;
    private readonly double _delayStepS;
    private readonly double _longestTurnRad;
    private readonly double _unitGain;
    private readonly ComplexMatrix _delays;

    public MaximumLikelihood(Band band, AntennaArray array)
    {
        _pattern = array.At(band.CarrierHz);
        (_unitGain, _longestTurnRad) = (1 / Math.Sqrt(_pattern.MeanGain), 1 / _pattern.HighestMode);
        _beams = BeamGrid.ForSearch(new(array, (band.CarrierHz, band.CarrierHz)), Vec3.Axis(0));
        _offsetsHz = [.. band.FrequenciesHz.Select(f => f - band.CarrierHz)];
        _bandwidthHz = PathInformation.EffectiveBandwidthHz(band.FrequenciesHz);
        _delays = new(2 * _offsetsHz.Length, _offsetsHz.Length);
        _delayStepS = 1 / ((_offsetsHz[1] - _offsetsHz[0]) * _delays.Rows);
        for (int i = 0; i < _delays.Rows * _delays.Columns; i++)
            _delays[i / _delays.Columns, i % _delays.Columns] = ComplexMath.Phasor(Math.Tau * _offsetsHz[i % _delays.Columns] * (i / _delays.Columns) * _delayStepS);
    }

    /// <summary>The position error of each trial at a receive SNR.</summary>
    public double[] ErrorsM(Vec3 ueM, double snrDb, double tiltRad, int trials, int seed)
    {
        int ports = _pattern.PortCount;
        Complex[] response = new Complex[2 * ports], signal = new Complex[ports];
        double amplitude = _unitGain * Decibels.ToAmplitude(snrDb) / Math.Sqrt(_offsetsHz.Length), delayS = ueM.Length / Physics.LightSpeedMPerS;
        _pattern.Evaluate(Direction.Of(ueM), response);
        PathInformation.Combine(response, (amplitude * Math.Cos(tiltRad), amplitude * Math.Sin(tiltRad)), signal);
        var random = new Random(seed);
        ComplexMatrix data = new(_offsetsHz.Length, ports), taps = new(_delays.Rows, ports);
        BeamGrid.Output output = _beams.NewOutput();
        return [.. Enumerable.Range(0, trials).Select(_ =>
        {
            ComplexView values = data;
            for (int tone = 0; tone < values.Rows; tone++)
            {
                Complex delay = ComplexMath.Phasor(-Math.Tau * _offsetsHz[tone] * delayS);
                for (int port = 0; port < ports; port++)
                    values[tone, port] = signal[port] * delay + random.NextComplexGaussian();
            }

            return (Refine(data, Search(data, taps, output)) - ueM).Length;
        })];
    }

    private (double DelayS, Direction Direction) Search(ComplexMatrix data, ComplexMatrix taps, BeamGrid.Output output)
    {
        Kernels.Multiply(_delays, data, taps);
        (float best, double delayS, Direction direction) = (-1, 0, default);
        foreach (int tap in Enumerable.Range(0, taps.Rows).OrderByDescending(tap => Kernels.Energy(taps.RowFloats(tap))).Take(DelaysSearched))
        {
            ReadOnlySpan<float> energies = _beams.Energies(taps.Row(tap), output);
            for (int beam = 0; beam < energies.Length; beam++)
                (best, delayS, direction) = energies[beam] > best ? (energies[beam], tap * _delayStepS, _beams.Directions[beam]) : (best, delayS, direction);
        }

        return (delayS, direction);
    }

    private Vec3 Refine(ComplexMatrix data, (double DelayS, Direction Direction) start)
    {
        (double delayS, Direction direction) = start;
        int ports = _pattern.PortCount, tones = _offsetsHz.Length;
        Complex[] response = new Complex[2 * ports], byTheta = new Complex[2 * ports], byPhi = new Complex[2 * ports], signal = new Complex[ports], slope = new Complex[ports];
        ComplexMatrix filters = new(2, tones), matched = new(2, ports);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            for (int tone = 0; tone < tones; tone++)
            {
                filters[0, tone] = ComplexMath.Phasor(Math.Tau * _offsetsHz[tone] * delayS) / Math.Sqrt(tones);
                filters[1, tone] = filters[0, tone] * new Complex(0, _offsetsHz[tone] / _bandwidthHz);
            }

            Kernels.Multiply(filters, data, matched);
            Complex[] residual = [.. Enumerable.Range(0, ports).Select(port => matched[0, port])], byDelay = [.. Enumerable.Range(0, ports).Select(port => matched[1, port])];
            _pattern.Evaluate(direction, response, byTheta, byPhi);
            (Complex V, Complex H) weights = PolarisationFit.Weights(response, residual);
            PathInformation.Combine(response, weights, signal);
            ComplexMath.AddScaled(residual, -1, signal);
            double Score(Complex[] derivative)
            {
                PathInformation.Combine(derivative, weights, slope);
                return 2 * ComplexMath.Dot(slope, residual).Real;
            }

            var score = new Vec3(2 * Math.Tau * _bandwidthHz * ComplexMath.Dot(signal, byDelay).Real, Score(byTheta), Score(byPhi));
            Vec3 step = (PathInformation.Equivalent(_pattern, direction, weights, _bandwidthHz) + Mat3.Diagonal(new(0, 1, 1))).Inverse() * score;
            double share = 1 / Math.Max(1, Math.Max(Math.Abs(step.X) / _delayStepS, double.Hypot(step.Y, step.Z) / _longestTurnRad));
            (delayS, direction) = (delayS + share * step.X, new(direction.ThetaRad + share * step.Y, direction.PhiRad + share * step.Z));
            if (step.Dot(score) < 1e-3)
                break;
        }

        return delayS * Physics.LightSpeedMPerS * direction.Unit;
    }
}
