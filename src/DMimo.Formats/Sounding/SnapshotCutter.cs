using DMimo.Formats.SigMf;

namespace DMimo.Formats.Sounding;

/// <summary>
/// Cuts snapshots from a stream that comes in blocks of any size. Snapshot n starts n periods into the stream, so after a gap
/// of known length the ports are in their places again. Radios report overflows late, so a finished snapshot is held until the
/// caller vouches for the stream up to its end. Positions count bytes.
/// </summary>
internal sealed class SnapshotCutter(AccessPoint ap, SampleFormat format, long periodSamples)
{
    private readonly int _rowBytes = format.Channels * SampleType.Parse(format.DataType).Bytes;
    private readonly Queue<(long Number, byte[] Bytes)> _held = new();
    private readonly Stack<byte[]> _spare = new();
    private byte[]? _filling;
    private long _end;
    private string? _loss;

    public int RowBytes => _rowBytes;

    private int Length => format.SampleCount * _rowBytes;

    private long Period => periodSamples * _rowBytes;

    public void Add(long position, ReadOnlySpan<byte> bytes)
    {
        if (position != _end)
            DropUnfinished();
        _end = position + bytes.Length;
        while (!bytes.IsEmpty)
        {
            (long number, long within) = Math.DivRem(position, Period);
            if (within == 0 && position >= 0)
                _filling = _spare.TryPop(out byte[]? spare) ? spare : new byte[Length];
            int count = (int)Math.Min(bytes.Length, position < 0 ? -position : (_filling is null ? Period : Length) - within);
            if (_filling is not null)
            {
                bytes[..count].CopyTo(_filling.AsSpan((int)within));
                if (within + count == Length)
                {
                    _held.Enqueue((number, _filling));
                    _filling = null;
                }
            }

            position += count;
            bytes = bytes[count..];
        }
    }

    /// <summary>The snapshots that end at or before a position. Each is valid until the next is asked for.</summary>
    public IEnumerable<RawSnapshot> Release(long soundUntil)
    {
        while (_held.TryPeek(out (long Number, byte[] Bytes) next) && next.Number * Period + Length <= soundUntil)
        {
            _held.Dequeue();
            yield return new(ap, next.Number, format, next.Bytes) { LossBefore = _loss, Age = TimeSpan.FromSeconds((_end - next.Number * Period) / _rowBytes / format.SampleRateHz) };
            _spare.Push(next.Bytes);
            _loss = null;
        }
    }

    /// <summary>Drops all that has not been released.</summary>
    public void Discard(string reason)
    {
        DropUnfinished();
        _held.Clear();
        _loss = reason;
    }

    private void DropUnfinished()
    {
        if (_filling is not null)
            _spare.Push(_filling);
        _filling = null;
    }
}
