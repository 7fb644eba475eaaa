using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Dsp;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// Mixes real samples down from an intermediate frequency. That lies on a bin, so the image falls on bins that carry no tone.
/// A stream's image is filtered out as well, because its frequency offset is the opposite of the signal's.
/// </summary>
internal sealed class IntermediateDecoder(SoundingPlan plan, SampleFormat format, int bin, ISnapshotDecoder ofComplex) : ISnapshotDecoder
{
    private readonly SampleType _type = SampleType.Parse(format.DataType);
    private readonly Complex[] _oscillator = [.. Enumerable.Range(0, plan.Signal.FftSize).Select(n => 2 * ComplexMath.Phasor(-Math.Tau * bin * n / plan.Signal.FftSize))];
    private readonly double[] _taps = plan.Content == SnapshotContent.Stream ? LowPass(plan, bin) : [1];
    private readonly float[] _real = new float[format.Channels * format.SampleCount];
    private readonly Complex[] _mixed = new Complex[format.SampleCount];
    private readonly float[] _filtered = new float[2 * format.Channels * format.SampleCount];

    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        _type.Normalise(bytes, _real);
        for (int chain = 0; chain < format.Channels; chain++)
        {
            double offset = Enumerable.Range(0, _mixed.Length).Average(n => _real[n * format.Channels + chain]);
            for (int n = 0; n < _mixed.Length; n++)
                _mixed[n] = (_real[n * format.Channels + chain] - offset) * _oscillator[n % _oscillator.Length];
            for (int n = 0, at = 2 * chain; n < _mixed.Length; n++, at += 2 * format.Channels)
            {
                Complex sum = 0;
                for (int first = n - _taps.Length / 2, tap = Math.Max(0, -first); tap < Math.Min(_taps.Length, _mixed.Length - first); tap++)
                    sum += _taps[tap] * _mixed[first + tap];
                (_filtered[at], _filtered[at + 1]) = ((float)sum.Real, (float)sum.Imaginary);
            }
        }

        return ofComplex.Decode(envelope, MemoryMarshal.AsBytes(_filtered.AsSpan()));
    }

    // A Blackman-windowed sinc that cuts off halfway to the image. It is no longer than a period, the usual guard.
    private static double[] LowPass(SoundingPlan plan, int bin)
    {
        int size = plan.Signal.FftSize;
        double toImage = Math.Abs(Math.IEEERemainder(2 * bin, size));
        int half = (int)Math.Min(size / 2, Math.Ceiling(3 * size / Math.Max(1, toImage - plan.Signal.Tones)));
        return [.. MathNet.Numerics.Window.Blackman(2 * half + 1).Select((window, tap) => window * toImage / size * MathNet.Numerics.Trig.Sinc(toImage / size * (tap - half)))];
    }
}
