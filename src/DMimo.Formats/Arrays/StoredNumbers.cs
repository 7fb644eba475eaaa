using System.Numerics;
using System.Runtime.InteropServices;

namespace DMimo.Formats.Arrays;

/// <summary>Real numbers as a file stores them, converted only when they are picked out.</summary>
public sealed class StoredNumbers
{
    private readonly byte[] _bytes;
    private readonly int _first;
    private readonly int _stride;
    private readonly NumberType _type;

    /// <summary>Takes <paramref name="count"/> numbers, <paramref name="stride"/> bytes apart, and puts them in this machine's byte order in place.</summary>
    internal StoredNumbers(byte[] bytes, int count, NumberType type, int first, int stride)
    {
        (_bytes, _type, _first, _stride) = (bytes, type, first, stride);
        for (int i = 0; type.IsBigEndian == BitConverter.IsLittleEndian && i < count; i++)
            bytes.AsSpan(first + i * stride, type.Bytes).Reverse();
    }

    /// <summary>target[i × step] = numbers[origin + offsets[i]].</summary>
    public void Gather<T>(int origin, ReadOnlySpan<int> offsets, Span<T> target, int step = 1)
        where T : INumberBase<T>
    {
        switch (_type.Kind, _type.Bytes)
        {
            case (NumberKind.Float, 8): Gather<double, T>(origin, offsets, target, step); break;
            case (NumberKind.Float, 4): Gather<float, T>(origin, offsets, target, step); break;
            case (NumberKind.Float, _): Gather<Half, T>(origin, offsets, target, step); break;
            case (NumberKind.Int, 8): Gather<long, T>(origin, offsets, target, step); break;
            case (NumberKind.Int, 4): Gather<int, T>(origin, offsets, target, step); break;
            case (NumberKind.Int, 2): Gather<short, T>(origin, offsets, target, step); break;
            case (NumberKind.Int, _): Gather<sbyte, T>(origin, offsets, target, step); break;
            case (_, 8): Gather<ulong, T>(origin, offsets, target, step); break;
            case (_, 4): Gather<uint, T>(origin, offsets, target, step); break;
            case (_, 2): Gather<ushort, T>(origin, offsets, target, step); break;
            default: Gather<byte, T>(origin, offsets, target, step); break;
        }
    }

    private void Gather<TStored, T>(int origin, ReadOnlySpan<int> offsets, Span<T> target, int step)
        where TStored : unmanaged, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(_first + origin * _stride);
        for (int i = 0, stride = _stride; i < offsets.Length; i++)
            target[i * step] = T.CreateTruncating(MemoryMarshal.Read<TStored>(bytes[(offsets[i] * stride)..]));
    }
}
