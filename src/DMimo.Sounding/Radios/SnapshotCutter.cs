using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// Cuts one AP's snapshots from a stream that comes in blocks of any size. A snapshot starts on every multiple of the period, so
/// after a gap of known length the ports are in their places again. Radios report overflows late, so a finished snapshot is held
/// until the caller vouches for it.
/// </summary>
/// <param name="ap">The AP.</param>
/// <param name="format">See <see cref="SoundingPlan.FormatOf"/>.</param>
/// <param name="periodSamples">See <see cref="SoundingPlan.PeriodSamples"/>.</param>
public sealed class SnapshotCutter(AccessPoint ap, SampleFormat format, long periodSamples)
{
    private readonly int _rowBytes = format.Channels * SampleType.Parse(format.DataType).Bytes;
    private readonly Queue<(long Start, byte[] Bytes, string? LossBefore)> _held = new();
    private readonly Stack<byte[]> _spare = new();
    private byte[]? _filling;
    private long _firstNumber;
    private long _position; // in bytes from the start of that snapshot
    private string? _loss;

    private int Length => format.SampleCount * _rowBytes;

    private long Period => periodSamples * _rowBytes;

    /// <summary>Starts a stream with a snapshot, at a time after the first stream's start, and after all that came before.</summary>
    public void StartAfter(TimeSpan elapsed) =>
        (_firstNumber, _position) = (Math.Max(_firstNumber + (_position + Period - 1) / Period, (long)Math.Round(elapsed.TotalSeconds * format.SnapshotRateHz)), 0);

    /// <summary>Starts a stream on a whole second of UTC. All radios that do so cut, and number, the same snapshots.</summary>
    public void StartAt(long unixSecond)
    {
        (_firstNumber, long within) = Math.DivRem(unixSecond * (long)Math.Round(format.SampleRateHz), periodSamples);
        _position = within * _rowBytes;
    }

    /// <summary>Takes the next samples, with the chains interleaved.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            long within = _position % Period;
            if (within == 0)
                _filling = _spare.TryPop(out byte[]? spare) ? spare : new byte[Length];
            int count = (int)Math.Min(bytes.Length, (_filling is null ? Period : Length) - within);
            if (_filling is not null)
            {
                bytes[..count].CopyTo(_filling.AsSpan((int)within));
                if (within + count == Length)
                {
                    _held.Enqueue((_position - within, _filling, _loss));
                    (_filling, _loss) = (null, null);
                }
            }

            _position += count;
            bytes = bytes[count..];
        }
    }

    /// <summary>Passes over a gap of known length, and drops the snapshot that it falls into.</summary>
    public void Skip(long samples, string reason)
    {
        if (_filling is not null)
            _spare.Push(_filling);
        (_filling, _loss) = (null, reason);
        _position += samples * _rowBytes;
    }

    /// <summary>Drops all that has not been released, after a gap of unknown place or length. A new start must follow.</summary>
    public void Discard(string reason)
    {
        Skip(0, reason);
        _held.Clear();
    }

    /// <summary>The snapshots that ended at least <paramref name="doubtfulS"/> ago. Each is valid until the next is asked for.</summary>
    public IEnumerable<RawSnapshot> Release(double doubtfulS)
    {
        while (_held.TryPeek(out (long Start, byte[] Bytes, string? LossBefore) next) && SecondsSince(next.Start + Length) >= doubtfulS)
        {
            _held.Dequeue();
            yield return new(ap, _firstNumber + next.Start / Period, format, next.Bytes) { LossBefore = next.LossBefore, Age = TimeSpan.FromSeconds(SecondsSince(next.Start)) };
            _spare.Push(next.Bytes);
        }
    }

    private double SecondsSince(long position) => (_position - position) / _rowBytes / format.SampleRateHz;
}
