using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Plugins.Simulator;

/// <summary>One AP as it really is: slightly off its surveyed pose, with imperfect ports and its own receiver chain.</summary>
internal sealed class Receiver
{
    public const double CableDelayS = 5e-9;

    // A line of sight of 1 m is 20 dB below the converter's full scale.
    private const double Level = 0.1;
    private const int Batch = 32;

    private readonly SimulatorSettings _settings;
    private readonly Scene _scene;
    private readonly Synchronisation _synchronisation;
    private readonly AccessPoint _ap;
    private readonly SnapshotLayout _layout;
    private readonly PatternTable _pattern;
    private readonly ComplexMatrix _portErrors;
    private readonly ComplexMatrix _response;
    private readonly ComplexMatrix _termWeights;
    private readonly ComplexMatrix _spectra;
    private readonly ComplexMatrix _weightedSpectra;
    private readonly ComplexMatrix _ports;
    private readonly ComplexMatrix _patternRows;

    public Receiver(SimulatorSettings settings, Scene scene, Synchronisation synchronisation, AccessPoint ap, SnapshotLayout layout, PatternTable pattern, bool hasResponse)
    {
        (_settings, _scene, _synchronisation, _layout, _pattern) = (settings, scene, synchronisation, layout, pattern);
        Random random = Seeded.Random(settings.Seed, ap.Index);
        Vec3 Error(double deviation) => deviation * new Vec3(random.NextGaussian(), random.NextGaussian(), random.NextGaussian());
        Vec3 turnDeg = Error(settings.SurveyErrorDeg);
        _ap = ap with { PositionM = ap.PositionM + Error(settings.SurveyErrorM), Orientation = ap.Orientation * Rotation.FromDegrees(turnDeg.X, turnDeg.Y, turnDeg.Z) };

        int ports = layout.PortCount, tones = layout.ToneCount;
        (_portErrors, _termWeights, _patternRows) = (new(1, ports), new(pattern.Terms, tones), new(2 * pattern.Terms, ports));
        (_spectra, _weightedSpectra, _ports) = (new(Batch, tones), new(Batch, tones), new(pattern.Terms * Batch, ports));
        for (int port = 0; port < ports; port++)
            _portErrors[0, port] = 1 + settings.PortError * random.NextComplexGaussian();
        for (int i = 0; i < pattern.Terms * tones; i++)
            _termWeights[i / tones, i % tones] = pattern.TermAt(i / tones, layout.FrequenciesHz[i % tones]);
        _response = ResponseOf(random, hasResponse);
    }

    public Snapshot ThroughCable(Envelope envelope)
    {
        var snapshot = new Snapshot(envelope, _layout);
        for (int tone = 0; tone < _layout.ToneCount; tone++)
        {
            Complex cable = ComplexMath.Phasor(-Math.Tau * _layout.FrequenciesHz[tone] * CableDelayS);
            for (int port = 0; port < _layout.PortCount; port++)
                snapshot[port, tone] = cable;
        }

        return Digitise(snapshot, Seeded.Random(_settings.Seed, _ap.Index, -1 - envelope.Sequence));
    }

    public Snapshot OverTheAir(Envelope envelope)
    {
        Random random = Seeded.Random(_settings.Seed, _ap.Index, envelope.Sequence);
        var snapshot = new Snapshot(envelope, _layout);
        var channel = ComplexView.Of(snapshot);
        Ray[] rays = [.. _scene.RaysTo(_ap.PositionM, envelope.TimeS)];
        double lateS = _ap.DelayOffsetS + _pattern.Array.MeanDelayS + ClockOffsetS(envelope.Sequence);
        foreach (Ray[] batch in rays.Chunk(Batch))
            AddRays(batch, lateS, channel);
        if (rays.Length > 0)
            AddDiffuse(lateS + rays.Min(ray => ray.LengthM) / Physics.LightSpeedMPerS, random, channel);
        Kernels.MultiplyElements(channel, _portErrors, channel);
        return Digitise(snapshot, random);
    }

    private double ClockOffsetS(long step) => _synchronisation == Synchronisation.Ue
        ? 0
        : Seeded.Random(_settings.Seed, _synchronisation == Synchronisation.Aps ? -1 : -2 - _ap.Index, step).NextDouble() * _settings.FftSize / _settings.SampleRateHz;

    private void AddRays(Ray[] rays, double lateS, in ComplexView channel)
    {
        ComplexView pattern = _patternRows, ports = _ports;
        double wavenumber = Math.Tau * _pattern.CentreHz / Physics.LightSpeedMPerS;
        foreach ((int row, Ray ray) in rays.Index())
        {
            var direction = Direction.Of(_ap.Orientation.TransposedTimes(ray.Heading));
            (_, Vec3 theta, Vec3 phi) = direction.Frame();
            (Complex v, Complex h) = (ray.Field.Component(_ap.Orientation * theta), ray.Field.Component(_ap.Orientation * phi));
            _pattern.Evaluate(direction, _patternRows.Floats);
            for (int port = 0; port < ports.Columns; port++)
            {
                Complex carrier = ComplexMath.Phasor(wavenumber * (ray.ClosingSpeedMPerS * (_layout.PortTimesS?[port] ?? 0) - ray.LengthM));
                for (int term = 0; term < _pattern.Terms; term++)
                    ports[term * Batch + row, port] = carrier * (pattern[2 * term, port] * v + pattern[2 * term + 1, port] * h);
            }

            SetSpectrum(row, lateS + ray.LengthM / Physics.LightSpeedMPerS);
        }

        for (int term = 0; term < _pattern.Terms; term++)
        {
            Kernels.MultiplyElements(_spectra, _termWeights.Row(term), _weightedSpectra);
            Kernels.Multiply(_weightedSpectra.Slice(0, rays.Length), ports.Slice(term * Batch, rays.Length), channel, Product.Transposed | Product.Add);
        }
    }

    // Arrivals of equal power, independent at every port, whose delays follow the exponential profile.
    private void AddDiffuse(double onsetS, Random random, in ComplexView channel)
    {
        const int Batches = 2;
        ComplexView ports = _ports.Slice(0, Batch);
        double amplitude = Math.Sqrt(Decibels.ToPower(_settings.DiffuseDb) / (Batches * Batch));
        for (int arrival = 0; arrival < Batches * Batch; arrival++)
        {
            SetSpectrum(arrival % Batch, onsetS - _settings.DiffuseDecayS * Math.Log(1 - (arrival + random.NextDouble()) / (Batches * Batch + 0.1)));
            for (int port = 0; port < ports.Columns; port++)
                ports[arrival % Batch, port] = amplitude * random.NextComplexGaussian();
            if (arrival % Batch == Batch - 1)
                Kernels.Multiply(_spectra, ports, channel, Product.Transposed | Product.Add);
        }
    }

    private void SetSpectrum(int row, double delayS)
    {
        ComplexView spectra = _spectra;
        Complex phasor = ComplexMath.Phasor(-Math.Tau * (_layout.FrequenciesHz[0] - _pattern.CentreHz) * delayS);
        Complex step = ComplexMath.Phasor(-Math.Tau * _settings.SampleRateHz / _settings.FftSize * delayS);
        for (int tone = 0; tone < spectra.Columns; tone++, phasor *= step)
            spectra[row, tone] = phasor;
    }

    private Snapshot Digitise(Snapshot snapshot, Random random)
    {
        var values = ComplexView.Of(snapshot);
        Kernels.MultiplyElements(values, _response, values);
        double noise = Level * Decibels.ToAmplitude(-_settings.SnrDb);
        for (int tone = 0; tone < values.Rows; tone++)
        {
            for (int port = 0; port < values.Columns; port++)
                values[tone, port] += noise * random.NextComplexGaussian();
        }

        return snapshot;
    }

    // A cable with a mismatch at its ends, a band filter, and a switch whose ways differ.
    private ComplexMatrix ResponseOf(Random random, bool hasResponse)
    {
        var response = new ComplexMatrix(_layout.ToneCount, _layout.PortCount);
        double cableS = 15e-9 + 60e-9 * random.NextDouble();
        Complex mismatch = 0.06 * random.NextComplexGaussian();
        for (int port = 0; port < _layout.PortCount; port++)
        {
            (Complex gain, double switchS) = (Complex.Exp(new(0.1 * random.NextGaussian(), Math.Tau * random.NextDouble())), 0.5e-9 * random.NextDouble());
            for (int tone = 0; tone < _layout.ToneCount; tone++)
            {
                double offsetHz = _layout.FrequenciesHz[tone] - _pattern.CentreHz;
                Complex filter = 1 / new Complex(1, 1.6 * offsetHz / _settings.SampleRateHz), echo = 1 + mismatch * ComplexMath.Phasor(-Math.Tau * offsetHz * cableS / 4);
                response[tone, port] = Level * (hasResponse ? gain * filter * filter * echo * ComplexMath.Phasor(-Math.Tau * offsetHz * (cableS + switchS)) : 1);
            }
        }

        return response;
    }
}
