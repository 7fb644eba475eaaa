using System.Numerics;

namespace DMimo.Formats.Arrays;

/// <summary>A part of an array in memory. Safe to read from several threads.</summary>
public sealed class ArrayBlock
{
    private readonly int[] _lengths;

    internal ArrayBlock(StoredNumbers real, StoredNumbers? imaginary, int[] lengths, int[] strides) =>
        (Real, Imaginary, _lengths, Strides) = (real, imaginary, lengths, strides);

    /// <summary>The real parts, to pick many at once.</summary>
    public StoredNumbers Real { get; }

    /// <summary>The imaginary parts, if the array is complex.</summary>
    public StoredNumbers? Imaginary { get; }

    /// <summary>For each axis, how many values lie between neighbours along it.</summary>
    public IReadOnlyList<int> Strides { get; }

    /// <summary>One value, by an index for each axis of the array's shape. Indices count from the block's start.</summary>
    public Complex this[params ReadOnlySpan<int> indices]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(indices.Length, _lengths.Length);
            int offset = 0;
            for (int axis = 0; axis < indices.Length; axis++)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)indices[axis], (uint)_lengths[axis], nameof(indices));
                offset += indices[axis] * Strides[axis];
            }

            Span<double> parts = [0, 0];
            Real.Gather(offset, [0], parts);
            Imaginary?.Gather(offset, [0], parts[1..]);
            return new(parts[0], parts[1]);
        }
    }
}
