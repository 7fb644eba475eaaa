using DMimo.Formats.SigMf;

namespace DMimo.Formats.Sounding;

/// <summary>A snapshot that already is the response: port after port, each from the lowest tone to the highest.</summary>
internal sealed class ToneDecoder(SampleType type, SnapshotLayout layout) : ISnapshotDecoder
{
    private readonly float[] _values = new float[2 * layout.PortCount * layout.ToneCount];

    public static byte[] Encode(Snapshot snapshot)
    {
        byte[] bytes = new byte[8 * snapshot.Layout.PortCount * snapshot.Layout.ToneCount];
        Span<float> values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        for (int port = 0, at = 0; port < snapshot.Layout.PortCount; port++)
        {
            for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
                (values[at++], values[at++]) = (snapshot.Real[tone * snapshot.Stride + port], snapshot.Imaginary[tone * snapshot.Stride + port]);
        }

        return bytes;
    }

    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        type.Normalise(bytes, _values);
        var snapshot = new Snapshot(envelope, layout);
        Span<float> real = snapshot.Real, imaginary = snapshot.Imaginary;
        for (int port = 0, at = 0; port < layout.PortCount; port++)
        {
            for (int tone = 0; tone < layout.ToneCount; tone++)
                (real[tone * snapshot.Stride + port], imaginary[tone * snapshot.Stride + port]) = (_values[at++], _values[at++]);
        }

        return snapshot;
    }
}
