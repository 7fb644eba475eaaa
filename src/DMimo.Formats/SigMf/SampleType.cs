using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace DMimo.Formats.SigMf;

/// <summary>How one sample is stored, by its SigMF name, such as <c>ci16_le</c>. A complex sample is two values, I then Q.</summary>
internal sealed record SampleType(bool IsComplex, char Kind, int Bits, bool IsBigEndian)
{
    public const string Ci8 = "ci8";
    public const string Ci16 = "ci16_le";
    public const string Cf32 = "cf32_le";

    public int ValueBytes => Bits / 8;

    public int Bytes => IsComplex ? 2 * ValueBytes : ValueBytes;

    public string Name => $"{(IsComplex ? 'c' : 'r')}{Kind}{Bits}{(Bits == 8 ? "" : IsBigEndian ? "_be" : "_le")}";

    /// <summary>The stored distance from zero to full scale.</summary>
    public double FullScale => Kind == 'f' ? 1 : 1L << (Bits - 1);

    /// <summary>The type of a name, or null. A type of several bytes must name its byte order.</summary>
    public static SampleType? TryParse(string name) =>
        name.ToLowerInvariant().Split('_') is [[('c' or 'r') and var form, .. var number], .. var order]
        && number is "f32" or "f64" or "i32" or "i16" or "i8" or "u32" or "u16" or "u8"
        && (order is ["le" or "be"] || (order is [] && number[1] == '8'))
            ? new(form == 'c', number[0], int.Parse(number[1..], System.Globalization.CultureInfo.InvariantCulture), order is ["be"] && number[1] != '8')
            : null;

    public static SampleType Parse(string name) => TryParse(name) ?? throw new ArgumentException($"'{name}' is not a SigMF sample type, such as {Ci16}.", nameof(name));

    /// <summary>The value at an index, exactly as it is stored.</summary>
    public double ValueAt(ReadOnlySpan<byte> bytes, int index)
    {
        bytes = bytes.Slice(index * ValueBytes, ValueBytes);
        ulong bits = Bits switch
        {
            8 => bytes[0],
            16 => IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            32 => IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(bytes) : BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        return Kind switch
        {
            'f' => Bits == 32 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits),
            'i' => (long)(bits << (64 - Bits)) >> (64 - Bits),
            _ => (double)bits,
        };
    }

    /// <summary>Fills <paramref name="values"/> with the first values, centred on zero and scaled so that full scale is 1.</summary>
    public void Normalise(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        if (this is { Kind: 'i', Bits: 16 } && IsBigEndian != BitConverter.IsLittleEndian)
        {
            ReadOnlySpan<short> stored = MemoryMarshal.Cast<byte, short>(bytes);
            for (int i = 0; i < values.Length; i++)
                values[i] = stored[i] * (1f / 32768);
            return;
        }

        double scale = 1 / FullScale, zero = Kind == 'u' ? FullScale : 0;
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)((ValueAt(bytes, i) - zero) * scale);
    }
}
