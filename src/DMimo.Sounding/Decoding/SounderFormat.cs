using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// The raw snapshots of a switched-array sounder: slot after slot of little-endian int16 I and Q, each slot one period of a
/// multi-tone signal. Safe to use from several threads.
/// </summary>
internal sealed class SounderFormat : ISnapshotDecoder
{
    public const int BytesPerSample = 4;

    [ThreadStatic]
    private static ComplexMatrix? t_samples;

    private readonly BatchFft _fft;
    private readonly int[] _rowOfTone;
    private readonly ComplexMatrix _despreading;

    public SounderFormat(SounderSettings settings, int slots, double carrierHz)
    {
        _fft = new(settings.FftSize);
        int[] bins = [.. Enumerable.Range(-(settings.Tones / 2), settings.Tones)];
        _rowOfTone = [.. bins.Select(_fft.RowOfBin)];
        _despreading = new(1, settings.Tones);
        for (int tone = 0; tone < settings.Tones; tone++)
            _despreading[0, tone] = ZadoffChu.At(tone, settings.Tones, settings.ZadoffChuRoot).Conjugate() / (32768 * Math.Sqrt(settings.FftSize));
        Layout = new(slots, bins.Select(bin => carrierHz + bin * settings.SampleRateHz / settings.FftSize))
        {
            PortTimesS = settings.SlotPeriodS > 0 ? [.. Enumerable.Range(0, slots).Select(slot => slot * settings.SlotPeriodS)] : null,
            IsPhaseCoherent = true,
        };
        Samples = new() { DataType = SampleType.Ci16, SampleCount = slots * settings.FftSize, SampleRateHz = settings.SampleRateHz, CarrierHz = carrierHz, SnapshotRateHz = settings.SnapshotRateHz };
    }

    public SnapshotLayout Layout { get; }

    public SampleFormat Samples { get; }

    public int SlotSamples => _fft.Length;

    public int SnapshotBytes => Layout.PortCount * _fft.Length * BytesPerSample;

    /// <summary>The format of each AP of a site, after checking that the settings fit its array.</summary>
    public static SounderFormat[] ForSite(SounderSettings settings, StageContext context)
    {
        double carrierHz = SiteChecks.CarrierOf(settings, settings.FftSize, context);
        var formats = new Dictionary<int, SounderFormat>();
        return [.. context.Site.Aps.Select(ap =>
        {
            AntennaArray array = SiteChecks.ArrayOf(ap, context);
            if (settings.Slots is { } slots && slots != array.PortCount)
                throw context.BadSetting("slots", $"a snapshot has {slots} slots, but {array.Origin} has {array.PortCount} ports", "Use the pattern of the array that was recorded, or correct slots.");
            RequireModestSize(settings, array, context);
            if (!formats.TryGetValue(array.PortCount, out SounderFormat? format))
                formats[array.PortCount] = format = new(settings, array.PortCount, carrierHz);
            return format;
        })];
    }

    /// <summary>The channel on each tone, with the sounding sequence taken out. Full scale on every tone would be 1.</summary>
    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        ComplexMatrix samples = Scratch();
        SampleKernels.Deinterleave(bytes[..SnapshotBytes], samples);
        _fft.Transform(samples);
        var snapshot = new Snapshot(envelope, Layout, willBeFilled: true);
        Kernels.ScaleRows(samples, _despreading, ComplexView.Of(snapshot), _rowOfTone);
        return snapshot;
    }

    /// <summary>The samples that <see cref="Decode"/> would turn into this snapshot, rounded and clipped to 16 bits.</summary>
    public void Encode(Snapshot snapshot, Span<byte> bytes)
    {
        // The inverse transform is the forward one of the spectrum in reverse order.
        ComplexMatrix samples = Scratch();
        samples.Floats.Clear();
        ComplexView values = samples, tones = ComplexView.Of(snapshot);
        var spreading = new ComplexView(stackalloc float[ComplexView.Padding], stackalloc float[ComplexView.Padding], 1, 1, 0);
        for (int tone = 0; tone < tones.Rows; tone++)
        {
            spreading[0, 0] = 1 / (_despreading[0, tone] * _fft.Length);
            Kernels.ScaleRows(tones.Row(tone), spreading, values.Row((tones.Rows / 2 - tone + _fft.Length) % _fft.Length));
        }

        _fft.Transform(values);
        for (int sample = 0; sample < _fft.Length; sample++)
        {
            int row = _fft.RowOfBin(sample);
            for (int slot = 0; slot < values.Columns; slot++)
            {
                Complex value = values[row, slot];
                Span<byte> target = bytes[((slot * _fft.Length + sample) * BytesPerSample)..];
                System.Buffers.Binary.BinaryPrimitives.WriteInt32LittleEndian(target, (ushort)Quantise(value.Real) | Quantise(value.Imaginary) << 16);
            }
        }
    }

    // An array has at most the square root of the limit in ports, so the tones are the larger factor.
    private static void RequireModestSize(SounderSettings settings, AntennaArray array, StageContext context)
    {
        long values = (long)array.PortCount * settings.Tones;
        if (values <= FileLimits.SnapshotValues)
            return;
        throw context.BadSetting(
            "tones",
            $"{settings.Tones} tones on the {array.PortCount} ports of {array.Origin} are {values} values a snapshot, "
                + $"and the limit is {FileLimits.SnapshotValues}",
            $"Lower tones to {FileLimits.SnapshotValues / array.PortCount} or less, or use an array with fewer ports.");
    }

    private static short Quantise(double value) => (short)Math.Clamp(Math.Round(value), short.MinValue, short.MaxValue);

    // One buffer a thread rather than an AP, so that it stays in that core's cache.
    private ComplexMatrix Scratch() =>
        t_samples is { } samples && samples.Rows == _fft.Length && samples.Columns == Layout.PortCount ? samples : t_samples = new(_fft.Length, Layout.PortCount);
}
