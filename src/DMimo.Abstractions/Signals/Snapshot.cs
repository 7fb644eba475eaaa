using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace DMimo;

/// <summary>One AP's channel at every port and tone. Its buffer is pooled: a stage must not keep it after its call returns.</summary>
public sealed class Snapshot : ApInput
{
    private const int WidestVector = 16;

    private readonly int _partLength;
    private readonly int _start;
    private float[]? _buffer;

    /// <summary>A snapshot of zeros.</summary>
    public Snapshot(Envelope envelope, SnapshotLayout layout)
        : this(envelope, layout, willBeFilled: false)
    {
    }

    internal Snapshot(Envelope envelope, SnapshotLayout layout, bool willBeFilled)
        : base(envelope)
    {
        Layout = layout;
        Stride = (layout.PortCount + WidestVector - 1) / WidestVector * WidestVector;
        _partLength = Stride * layout.ToneCount;
        _buffer = ArrayPool<float>.Shared.Rent(2 * _partLength + WidestVector);

        // Rows start on cache lines. Should the collector move the array, that only costs speed.
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_buffer, 0) & 63) / sizeof(float);
        if (!willBeFilled || Stride != layout.PortCount)
            Parts.Clear();
    }

    /// <summary>What the values stand for. A calibrator may replace it with one of the same size.</summary>
    public SnapshotLayout Layout
    {
        get;
        set => field = field is null || (value.PortCount == field.PortCount && value.ToneCount == field.ToneCount)
            ? value
            : throw new ArgumentException("The new layout must have the same numbers of ports and tones.", nameof(value));
    }

    /// <summary>The distance between tones in <see cref="Real"/> and <see cref="Imaginary"/>: the ports, padded with zeros to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>The real parts, at <c>tone * Stride + port</c>.</summary>
    public Span<float> Real => Parts[.._partLength];

    /// <summary>The imaginary parts, at <c>tone * Stride + port</c>.</summary>
    public Span<float> Imaginary => Parts[_partLength..];

    /// <summary>The real parts, then the imaginary ones.</summary>
    public Span<float> Parts => (_buffer ?? throw new ObjectDisposedException(nameof(Snapshot))).AsSpan(_start, 2 * _partLength);

    /// <summary>One value.</summary>
    public Complex this[int port, int tone]
    {
        get => new(Real[IndexOf(port, tone)], Imaginary[IndexOf(port, tone)]);
        set => (Real[IndexOf(port, tone)], Imaginary[IndexOf(port, tone)]) = ((float)value.Real, (float)value.Imaginary);
    }

    /// <inheritdoc/>
    protected override void Release()
    {
        if (Interlocked.Exchange(ref _buffer, null) is { } buffer)
            ArrayPool<float>.Shared.Return(buffer);
    }

    private int IndexOf(int port, int tone) =>
        (uint)port < Layout.PortCount ? tone * Stride + port : throw new ArgumentOutOfRangeException(nameof(port));
}
