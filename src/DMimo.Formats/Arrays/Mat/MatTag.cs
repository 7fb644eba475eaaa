using System.Buffers.Binary;

namespace DMimo.Formats.Arrays.Mat;

/// <summary>The types of data element in a level 5 MAT-file.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
}

/// <summary>The classes of array. Those from <see cref="Double"/> to <see cref="UInt64"/> hold numbers.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Sparse = 5,
    Double = 6,
    Single = 7,
    UInt64 = 15,
    Opaque = 17,
}

/// <summary>The head of one data element: its type, where its data lie, and where the next element begins.</summary>
internal readonly record struct MatTag(MatType Type, long Start, long Bytes, long Next)
{
    public long End => Start + Bytes;

    /// <summary>Reads the tag at a position, and checks that its element ends by <paramref name="limit"/>.</summary>
    public static MatTag Read(ByteSource bytes, long position, long limit, bool isBigEndian, string place)
    {
        // Up to four bytes of data may share the tag's eight, so the second word is read only if it is a length.
        uint first = Word(bytes, position, isBigEndian);
        long length = first >> 16 != 0 ? first >> 16 : Word(bytes, position + 4, isBigEndian);
        MatTag tag = first >> 16 != 0 ? new((MatType)(first & 0xffff), position + 4, length, position + 8) : new((MatType)first, position + 8, length, position + 8 + (length + 7) / 8 * 8);
        return tag.End <= Math.Min(limit, tag.Next) ? tag : throw ByteSource.Damaged(place, $"an element promises {length} bytes, but only {Math.Max(0, Math.Min(limit, tag.Next) - tag.Start)} follow");
    }

    public static uint Word(ByteSource bytes, long position, bool isBigEndian)
    {
        Span<byte> word = stackalloc byte[4];
        bytes.Read(position, word);
        return isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);
    }

    /// <summary>The type of the element's numbers, which MATLAB makes as narrow as their values allow.</summary>
    public NumberType NumberType(bool isBigEndian, string place) => Type switch
    {
        MatType.Int8 => new(NumberKind.Int, 1, isBigEndian),
        MatType.UInt8 => new(NumberKind.UInt, 1, isBigEndian),
        MatType.Int16 => new(NumberKind.Int, 2, isBigEndian),
        MatType.UInt16 => new(NumberKind.UInt, 2, isBigEndian),
        MatType.Int32 => new(NumberKind.Int, 4, isBigEndian),
        MatType.UInt32 => new(NumberKind.UInt, 4, isBigEndian),
        MatType.Int64 => new(NumberKind.Int, 8, isBigEndian),
        MatType.UInt64 => new(NumberKind.UInt, 8, isBigEndian),
        MatType.Single => new(NumberKind.Float, 4, isBigEndian),
        MatType.Double => new(NumberKind.Float, 8, isBigEndian),
        _ => throw ByteSource.Damaged(place, $"numbers are stored as the unknown type {(int)Type}"),
    };
}
