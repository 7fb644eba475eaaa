using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.BleCte;

/// <summary>Takes the constant tone out of a packet's switched samples, which leaves one value a port.</summary>
internal sealed class ToneDecoder(BleCteSettings settings, int ports, double samplePeriodS = SampleSpacing.ShortS)
{
    private const double ReferencePeriodS = 1e-6;
    private const int RememberedPackets = 9;

    private readonly int _period = settings.SwitchPeriod ?? ports;
    private readonly Queue<double> _recentTonesRadPerS = new();

    public int LeastSamples => settings.ReferenceSamples + ports;

    /// <summary>The ports' values with unit mean power, or null for a corrupt packet.</summary>
    public Complex[]? Decode(ReadOnlySpan<Complex> samples)
    {
        ReadOnlySpan<Complex> reference = samples[..settings.ReferenceSamples], switched = samples[settings.ReferenceSamples..];
        double toneRadPerS = CoarseTone(reference);
        if (switched.Length > _period)
        {
            if (Repeat(samples) is not { } repeat)
                return null;

            // The repeat is precise but aliased. Oscillators drift slowly, so recent packets help a weak one to pick the alias.
            double roundS = _period * samplePeriodS, anchor = SteadyTone(toneRadPerS, aliasRadPerS: Math.Tau / roundS);
            toneRadPerS = anchor + (repeat * ComplexMath.Phasor(-anchor * roundS)).Phase / roundS;
        }

        var values = new Complex[ports];
        for (int port = 0; port < ports; port++)
        {
            int rounds = 0;
            for (int at = port; at < switched.Length; at += _period, rounds++)
                values[port] += switched[at] * ComplexMath.Phasor(-toneRadPerS * at * samplePeriodS);
            values[port] /= rounds;
        }

        double scale = Math.Sqrt(ports / ComplexMath.Dot(values, values).Real);
        return double.IsFinite(scale) && scale > 0 ? [.. values.Select(value => scale * value)] : null;
    }

    /// <summary>The correlation of each round with the next, or null if there is only one round or they differ.</summary>
    public Complex? Repeat(ReadOnlySpan<Complex> samples)
    {
        ReadOnlySpan<Complex> switched = samples[settings.ReferenceSamples..];
        if (switched.Length <= _period)
            return null;
        ReadOnlySpan<Complex> earlier = switched[..^_period], later = switched[_period..];
        Complex repeat = ComplexMath.Dot(earlier, later);
        double most = Math.Sqrt(ComplexMath.Dot(earlier, earlier).Real * ComplexMath.Dot(later, later).Real);
        return repeat.Magnitude >= settings.LeastCorrelation * most ? repeat : null;
    }

    // From neighbouring samples first, then from the two halves.
    public static double CoarseTone(ReadOnlySpan<Complex> reference)
    {
        double stepRad = ComplexMath.Dot(reference[..^1], reference[1..]).Phase;
        int half = reference.Length / 2;
        Complex first = default, second = default;
        for (int i = 0; i < half; i++)
        {
            first += reference[i] * ComplexMath.Phasor(-stepRad * i);
            second += reference[half + i] * ComplexMath.Phasor(-stepRad * (half + i));
        }

        return (stepRad + (second * first.Conjugate()).Phase / half) / ReferencePeriodS;
    }

    private double SteadyTone(double coarseRadPerS, double aliasRadPerS)
    {
        _recentTonesRadPerS.Enqueue(coarseRadPerS);
        if (_recentTonesRadPerS.Count > RememberedPackets)
            _recentTonesRadPerS.Dequeue();
        double median = _recentTonesRadPerS.Order().ElementAt(_recentTonesRadPerS.Count / 2);
        return Math.Abs(median - coarseRadPerS) < aliasRadPerS ? median : coarseRadPerS;
    }
}
