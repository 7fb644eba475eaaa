using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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
            int port = 0;
            for (; Avx.IsSupported && end - first == Block && port + 4 <= ports; port += 4)
            {
                for (int sample = first; sample < end; sample += 8)
                    TransposeFourPorts(ref Unsafe.As<int, float>(ref Unsafe.Add(ref pairs, port * length + sample)), (nuint)length, ref Unsafe.Add(ref floats, sample * rowLength + port), (nuint)rowLength);
            }

            for (; port < ports; port++)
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

    // Eight samples of four ports. The shuffles only move bits, so it does not matter that these are no floats yet.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeFourPorts(ref float source, nuint portStep, ref float target, nuint sampleStep)
    {
        Vector256<float> a = Vector256.LoadUnsafe(ref source), b = Vector256.LoadUnsafe(ref source, portStep), c = Vector256.LoadUnsafe(ref source, 2 * portStep), d = Vector256.LoadUnsafe(ref source, 3 * portStep);
        Vector256<float> lowAc = Avx.UnpackLow(a, c), lowBd = Avx.UnpackLow(b, d), highAc = Avx.UnpackHigh(a, c), highBd = Avx.UnpackHigh(b, d);
        StoreHalves(Avx.UnpackLow(lowAc, lowBd), ref target, 0, sampleStep);
        StoreHalves(Avx.UnpackHigh(lowAc, lowBd), ref target, 1, sampleStep);
        StoreHalves(Avx.UnpackLow(highAc, highBd), ref target, 2, sampleStep);
        StoreHalves(Avx.UnpackHigh(highAc, highBd), ref target, 3, sampleStep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreHalves(Vector256<float> value, ref float target, nuint sample, nuint sampleStep)
    {
        value.GetLower().StoreUnsafe(ref target, sample * sampleStep);
        value.GetUpper().StoreUnsafe(ref target, (sample + 4) * sampleStep);
    }
}
