using System.Numerics;
using System.Runtime.InteropServices;

namespace DMimo.Plugins.Sage;

internal static class Reductions
{
    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    public static float LargestMagnitude(ReadOnlySpan<float> values)
    {
        // Without its sign, a float's bits sort like an integer's, with NaN on top.
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(values);
        Vector<int> lanes = default;
        foreach (Vector<int> part in MemoryMarshal.Cast<int, Vector<int>>(bits))
            lanes = Vector.Max(lanes, part & new Vector<int>(int.MaxValue));
        int largest = 0;
        for (int i = 0; i < Vector<int>.Count; i++)
            largest = Math.Max(largest, lanes[i]);
        foreach (int rest in bits[^(bits.Length % Vector<int>.Count)..])
            largest = Math.Max(largest, rest & int.MaxValue);
        return BitConverter.Int32BitsToSingle(largest);
    }

    /// <summary>The first place of the largest of some values that are not negative.</summary>
    public static int IndexOfLargest(ReadOnlySpan<float> values) =>
        Math.Max(0, MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(LargestMagnitude(values))));
}
