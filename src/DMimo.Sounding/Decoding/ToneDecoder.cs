using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>A snapshot that already is the response: slot after slot, each from the lowest tone to the highest.</summary>
internal sealed class ToneDecoder(SampleType type, int chains, SnapshotLayout layout) : ISnapshotDecoder
{
    private readonly float[] _values = new float[2 * layout.PortCount * layout.ToneCount];

    /// <summary>Writes a response as one chain of <see cref="SampleType.Cf32"/>.</summary>
    public static void Encode(Snapshot snapshot, Span<byte> bytes)
    {
        Span<float> values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(bytes);
        for (int port = 0, at = 0; port < snapshot.Layout.PortCount; port++)
        {
            for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
                (values[at++], values[at++]) = (snapshot.Real[tone * snapshot.Stride + port], snapshot.Imaginary[tone * snapshot.Stride + port]);
        }
    }

    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        type.Normalise(bytes, _values);
        var snapshot = new Snapshot(envelope, layout);
        Span<float> real = snapshot.Real, imaginary = snapshot.Imaginary;
        for (int port = 0, slots = layout.PortCount / chains; port < layout.PortCount; port++)
        {
            for (int tone = 0, at = 2 * (port % slots * layout.ToneCount * chains + port / slots); tone < layout.ToneCount; tone++, at += 2 * chains)
                (real[tone * snapshot.Stride + port], imaginary[tone * snapshot.Stride + port]) = (_values[at], _values[at + 1]);
        }

        return snapshot;
    }
}
