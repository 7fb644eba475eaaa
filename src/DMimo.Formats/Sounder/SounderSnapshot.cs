using System.Buffers;
using System.IO.Pipelines;

namespace DMimo.Formats.Sounder;

/// <summary>One raw snapshot, cut from a stream of bytes and not yet decoded.</summary>
internal sealed class SounderSnapshot : EncodedSnapshot
{
    private readonly SounderFormat _format;
    private byte[]? _bytes;

    private SounderSnapshot(Envelope envelope, SounderFormat format, ReadOnlySequence<byte> bytes)
        : base(envelope)
    {
        _format = format;
        _bytes = ArrayPool<byte>.Shared.Rent(format.SnapshotBytes);
        bytes.CopyTo(_bytes);
    }

    /// <summary>The next whole snapshot of the stream, or null if it ends first.</summary>
    public static async ValueTask<SounderSnapshot?> ReadAsync(PipeReader reader, SounderFormat format, Envelope envelope, CancellationToken cancellationToken)
    {
        ReadOnlySequence<byte> buffer = (await reader.ReadAtLeastAsync(format.SnapshotBytes, cancellationToken)).Buffer;
        SounderSnapshot? snapshot = buffer.Length >= format.SnapshotBytes ? new(envelope, format, buffer.Slice(0, format.SnapshotBytes)) : null;
        reader.AdvanceTo(snapshot is null ? buffer.End : buffer.GetPosition(format.SnapshotBytes));
        return snapshot;
    }

    public override Snapshot Decode() => _format.Decode(Envelope, _bytes ?? throw new ObjectDisposedException(nameof(SounderSnapshot)));

    protected override void Release()
    {
        if (Interlocked.Exchange(ref _bytes, null) is { } bytes)
            ArrayPool<byte>.Shared.Return(bytes);
    }
}
