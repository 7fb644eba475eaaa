using System.Buffers;

namespace DMimo.Sounding;

/// <summary>One raw snapshot in a pooled buffer, on its way from a device or a file to its lane.</summary>
internal sealed class RawInput(Envelope envelope, SampleFormat format, int length) : EncodedSnapshot(envelope)
{
    private byte[]? _bytes = ArrayPool<byte>.Shared.Rent(length);

    public SampleFormat Format => format;

    public int Length => length;

    public Span<byte> Samples => (_bytes ?? throw new ObjectDisposedException(nameof(RawInput))).AsSpan(0, length);

    public ISnapshotDecoder? Decoder { get; set; }

    public override Snapshot Decode() => (Decoder ?? throw new InvalidOperationException("The snapshot has no decoder yet.")).Decode(Envelope, Samples);

    protected override void Release()
    {
        if (Interlocked.Exchange(ref _bytes, null) is { } bytes)
            ArrayPool<byte>.Shared.Return(bytes);
    }
}
