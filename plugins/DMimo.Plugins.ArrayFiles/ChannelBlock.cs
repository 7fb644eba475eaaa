using System.Buffers;
using DMimo.Formats.Arrays;

namespace DMimo.Plugins.ArrayFiles;

/// <summary>Some snapshots as the file stores them. Each is converted in its AP's lane, and only if that AP is active.</summary>
internal sealed class ChannelBlock
{
    private readonly bool _conjugate;
    private readonly AxisMap _axes;
    private readonly TapTransform? _transform;
    private readonly Part _real;
    private readonly Part _imaginary;

    public ChannelBlock(ArrayFileSettings settings, AxisMap axes, KeptTones tones, TapTransform? transform, ArrayBlock values, ArrayBlock? imaginaryParts)
    {
        (_conjugate, _axes, _transform) = (settings.Conjugate, axes, transform);
        Part PartOf(ArrayBlock block, StoredNumbers numbers, int index) => new(
            block,
            numbers,
            axes.Offset(block, AxisMap.RealImaginary, index) + settings.Select.Sum(choice => axes.Offset(block, Axis.Plain(choice.Key), choice.Value)),
            transform is null ? axes.Offsets(block, Axis.Tone, tones.Indices) : axes.Offsets(block, Axis.Delay, Enumerable.Range(0, transform.Taps)));
        (_real, _imaginary) = (PartOf(values, values.Real, 0), PartOf(imaginaryParts ?? values, values.Imaginary ?? (imaginaryParts ?? values).Real, 1));
    }

    public EncodedSnapshot SnapshotOf(Envelope envelope, SnapshotLayout layout, long index) => new Pending(this, envelope, layout, index);

    /// <summary>Whether all of an AP's values in a snapshot are NaN, which marks a link that was not measured.</summary>
    public bool IsAbsent(AccessPoint ap, long index)
    {
        bool IsNaN(Part part)
        {
            // One value settles it for a link that is there.
            Span<float> first = stackalloc float[1];
            part.Numbers.Gather(OriginOf(part, ap, index), part.Offsets.AsSpan(0, 1), first);
            if (!float.IsNaN(first[0]))
                return false;
            float[] values = new float[part.Offsets.Length];
            for (int port = 0; port < ap.Array!.PortCount; port++)
            {
                int origin = OriginOf(part, ap, index) + _axes.Offset(part.Block, Axis.Port, port);
                part.Numbers.Gather<float>(origin, part.Offsets, values);
                if (!Array.TrueForAll(values, float.IsNaN))
                    return false;
            }

            return true;
        }

        return IsNaN(_real) || IsNaN(_imaginary);
    }

    private int OriginOf(Part part, AccessPoint ap, long index) =>
        part.Origin + _axes.Offset(part.Block, Axis.Time, index) + _axes.Offset(part.Block, Axis.Ap, ap.Channel);

    private Snapshot Decode(Envelope envelope, SnapshotLayout layout, long index)
    {
        var snapshot = new Snapshot(envelope, layout);
        int stride = snapshot.Stride, length = stride * (_transform?.Taps ?? 0);
        if (_transform is null)
        {
            Gather(envelope.Ap, index, snapshot.Real, snapshot.Imaginary, stride);
            return snapshot;
        }

        float[] taps = ArrayPool<float>.Shared.Rent(2 * length);
        Array.Clear(taps);
        Gather(envelope.Ap, index, taps.AsSpan(0, length), taps.AsSpan(length, length), stride);
        _transform.Apply(new(taps.AsSpan(0, length), taps.AsSpan(length, length), _transform.Taps, layout.PortCount, stride), snapshot);
        ArrayPool<float>.Shared.Return(taps);
        return snapshot;
    }

    private void Gather(AccessPoint ap, long index, Span<float> real, Span<float> imaginary, int stride)
    {
        void Copy(Part part, Span<float> target)
        {
            int origin = OriginOf(part, ap, index);
            for (int port = 0; port < ap.Array!.PortCount; port++)
                part.Numbers.Gather(origin + _axes.Offset(part.Block, Axis.Port, port), part.Offsets, target[port..], stride);
        }

        Copy(_real, real);
        Copy(_imaginary, imaginary);
        foreach (ref float value in _conjugate ? imaginary : [])
            value = 0 - value;
    }

    /// <summary>The real or the imaginary parts, with where the first tone or tap lies and how far each other lies from it.</summary>
    private sealed record Part(ArrayBlock Block, StoredNumbers Numbers, int Origin, int[] Offsets);

    private sealed class Pending(ChannelBlock block, Envelope envelope, SnapshotLayout layout, long index) : EncodedSnapshot(envelope)
    {
        public override Snapshot Decode() => block.Decode(Envelope, layout, index);
    }
}
