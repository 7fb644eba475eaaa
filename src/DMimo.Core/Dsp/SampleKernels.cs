using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

internal static class SampleKernels
{
    /// <summary>Turns little-endian int16 I and Q, port after port, into rows of samples with a column a port.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Deinterleave(ReadOnlySpan<byte> bytes, ComplexMatrix samples)
    {
        const int Block = 16; // one cache line of each port at a time
        int length = samples.Rows, ports = samples.Columns, rowLength = samples.RowLength, half = rowLength / 2;
        ref int pairs = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<byte, int>(bytes)[..(length * ports)]);
        ref float floats = ref MemoryMarshal.GetReference(samples.Floats);
        ref int rows = ref Unsafe.As<float, int>(ref floats);
        for (int first = 0; first < length; first += Block)
        {
            int end = Math.Min(first + Block, length);
            for (int port = 0; port < ports; port++)
            {
                for (nint from = port * length + first, to = first * rowLength + port, last = port * length + end; from < last; from++, to += rowLength)
                    Unsafe.Add(ref rows, to) = Unsafe.Add(ref pairs, from);
            }

            for (int sample = first; sample < end; sample++)
            {
                for (nuint at = (nuint)(sample * rowLength), last = at + (nuint)ports; at < last; at += (nuint)Vector<int>.Count)
                {
                    Vector<int> pair = Vector.LoadUnsafe(ref rows, at);
                    Vector.ConvertToSingle(pair << 16 >> 16).StoreUnsafe(ref floats, at);
                    Vector.ConvertToSingle(pair >> 16).StoreUnsafe(ref floats, at + (nuint)half);
                }
            }
        }
    }
}
