using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json.Nodes;
using DMimo.Dsp;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>The signal that the sender repeats: the Zadoff-Chu sequence on the tones around the carrier.</summary>
internal static class Waveform
{
    // Leaves room for the overshoot of a converter's interpolation filter.
    private const double Peak = 0.8;

    public static bool IsSigMf(string path) => Path.GetExtension(path) is SigMfFile.Data or SigMfFile.Meta;

    /// <summary>Writes some periods as raw samples, with metadata if the name is that of a SigMF file.</summary>
    public static void Write(string path, SignalSettings signal, double carrierHz, SampleType type, int periods)
    {
        bool isSigMf = IsSigMf(path);
        byte[] period = PeriodOf(signal, type);
        try
        {
            using FileStream file = File.Create(isSigMf ? Path.ChangeExtension(path, SigMfFile.Data) : path);
            for (int i = 0; i < periods; i++)
                file.Write(period);
            if (isSigMf)
                SigMfMeta.Replace(Path.ChangeExtension(path, SigMfFile.Meta), SigMfMeta.Create(type.Name, signal.SampleRateHz, [new JsonObject { ["core:sample_start"] = 0, ["core:frequency"] = carrierHz }], []));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"the file cannot be written ({error.Message.TrimEnd('.')})", "Name another with --out.");
        }
    }

    /// <summary>One period as <see cref="SampleType.Ci8"/>, <see cref="SampleType.Ci16"/> or <see cref="SampleType.Cf32"/>.</summary>
    public static byte[] PeriodOf(SignalSettings signal, SampleType type)
    {
        // The inverse transform is the forward one of the spectrum in reverse order.
        var fft = new BatchFft(signal.FftSize);
        var spectrum = new ComplexMatrix(signal.FftSize, 1);
        for (int tone = 0; tone < signal.Tones; tone++)
            spectrum[(signal.Tones / 2 - tone + signal.FftSize) % signal.FftSize, 0] = ZadoffChu.At(tone, signal.Tones, signal.ZadoffChuRoot);
        fft.Transform(spectrum);
        Complex[] samples = [.. Enumerable.Range(0, signal.FftSize).Select(n => spectrum[fft.RowOfBin(n), 0])];
        double scale = Peak * type.FullScale / samples.Max(sample => sample.Magnitude);
        byte[] bytes = new byte[samples.Length * type.Bytes];
        foreach ((int index, double value) in samples.SelectMany(sample => new[] { scale * sample.Real, scale * sample.Imaginary }).Index())
        {
            if (type.Kind == 'f')
                BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(4 * index), (float)value);
            else if (type.Bits == 16)
                BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(2 * index), (short)Math.Round(value));
            else
                bytes[index] = (byte)(sbyte)Math.Round(value);
        }

        return bytes;
    }
}
