using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.SigMf;
using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>
/// Measures one AP's levels from its samples, and each port's signal and noise from its power delay profile: a room fills only a
/// few of the delays, so their median is the noise.
/// </summary>
/// <param name="ap">The AP.</param>
/// <param name="junkTonesHz">The tones to leave out, because they hold no channel and would pass for noise.</param>
internal sealed class ApMeter(AccessPoint ap, IReadOnlySet<double>? junkTonesHz = null)
{
    // 12-bit converters stop 16 counts short of a 16-bit word's end, and 8-bit ones one count short.
    private const float ClippingLevel = 0.99f;

    // Further below the AP's typical port than the other polarisation ever is.
    private const double DeadDb = -35;

    private double[][] _profiles = [];
    private double[] _noise = [];
    private int _decoded;
    private double _energy;
    private long _samples;
    private long _values;
    private long _clipped;
    private float _peak;
    private bool _hasNonFinite;

    /// <summary>The frequency that its receiver last reported.</summary>
    public double? CarrierHz { get; private set; }

    /// <summary>Whether NaN or infinite values left nothing to measure.</summary>
    public bool HasOnlyNonFinite => _decoded == 0 && _hasNonFinite;

    /// <summary>Measures an input, and disposes of it.</summary>
    public void Add(ApInput input)
    {
        using (input)
        {
            if (input is RawInput raw)
                AddLevels(raw);
            using Snapshot snapshot = input as Snapshot ?? (input as EncodedSnapshot)?.Decode()
                ?? throw new InputException($"AP '{ap.Id}'", "the source delivers paths, which have no levels", "Check a set-up that delivers samples.");
            if (float.IsFinite(Kernels.Energy(snapshot.Parts)))
                AddProfiles(snapshot);
            else
                _hasNonFinite = true;
        }
    }

    public ApHealth Result(long snapshots, long lost)
    {
        double[] signals = [.. _profiles.Select((profile, port) => Math.Max(0, profile.Average() - _noise[port]))];
        double typical = signals.Order().ElementAtOrDefault(signals.Length / 2);

        // Noise alone stays below this peak, which falls as more profiles are averaged.
        bool IsAlive(int port) => _profiles[port].Max() > (1 + 16 / Math.Sqrt(_decoded)) * _noise[port] && signals[port] > Decibels.ToPower(DeadDb) * typical;
        int[] ports = [.. Enumerable.Range(0, signals.Length)], alive = [.. ports.Where(IsAlive)];
        static double? Level(double ratio) => ratio > 0 && double.IsFinite(ratio) ? Math.Round(Decibels.FromPower(ratio), 1) : null;
        return new(ap.Id, snapshots, lost, Level(_energy / _samples), Level(_peak * _peak), _values > 0 ? (double)_clipped / _values : null,
            Level(alive.Sum(port => signals[port]) / alive.Sum(port => _noise[port])), [.. ports.Except(alive)], alive.Length > 0);
    }

    private void AddLevels(RawInput raw)
    {
        var type = SampleType.Parse(raw.Format.DataType);
        float[] values = new float[raw.Length / type.ValueBytes];
        type.Normalise(raw.Samples, values);
        foreach (float value in values.Where(float.IsFinite))
        {
            _energy += value * value;
            _peak = Math.Max(_peak, Math.Abs(value));
            _clipped += Math.Abs(value) >= ClippingLevel ? 1 : 0;
        }

        (_samples, _values, CarrierHz) = (_samples + raw.Length / type.Bytes, _values + values.Length, raw.Format.CarrierHz);
    }

    private void AddProfiles(Snapshot snapshot)
    {
        int tones = snapshot.Layout.ToneCount, ports = snapshot.Layout.PortCount;
        if (tones < 16)
            throw new InputException($"AP '{ap.Id}'", $"its snapshots have {tones} tones, too few to tell signal from noise", "Check a set-up with 16 or more.");
        int[] kept = [.. Enumerable.Range(0, tones)
            .Where(tone => junkTonesHz?.Contains(snapshot.Layout.FrequenciesHz[tone]) != true)];
        var fft = new BatchFft((int)BitOperations.RoundUpToPowerOf2((uint)tones));
        var delays = new ComplexMatrix(fft.Length, ports);
        foreach (int tone in kept)
        {
            // A Hann window keeps the paths' side lobes out of the noise.
            double window = Math.Pow(Math.Sin(Math.PI * (tone - kept[0] + 0.5) / (kept[^1] - kept[0] + 1)), 2);
            for (int port = 0; port < ports; port++)
                delays[tone, port] = window * snapshot[port, tone];
        }

        fft.Transform(delays);
        if (_decoded++ == 0)
            (_profiles, _noise) = ([.. Enumerable.Range(0, ports).Select(_ => new double[fft.Length])], new double[ports]);
        for (int port = 0; port < ports; port++)
        {
            double[] powers = [.. Enumerable.Range(0, fft.Length).Select(row => delays[row, port].Power())];
            for (int row = 0; row < powers.Length; row++)
                _profiles[port][row] += powers[row];

            // The median of an exponential distribution is ln 2 of its mean.
            Array.Sort(powers);
            _noise[port] += powers[powers.Length / 2] / Math.Log(2);
        }
    }
}
