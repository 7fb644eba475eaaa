using static System.Buffers.Binary.BinaryPrimitives;

namespace DMimo.Reporting;

/// <summary>A path as the report draws it. It is stored as four little-endian floats, since paths are most of the numbers to write and read.</summary>
internal sealed record PathSample(float DelayNs, float ThetaDeg, float PhiDeg, float PowerDb)
{
    public const int Bytes = 16;

    public static PathSample Unpack(ReadOnlySpan<byte> bytes) =>
        new(ReadSingleLittleEndian(bytes), ReadSingleLittleEndian(bytes[4..]), ReadSingleLittleEndian(bytes[8..]), ReadSingleLittleEndian(bytes[12..]));

    public void Pack(Span<byte> bytes)
    {
        WriteSingleLittleEndian(bytes, DelayNs);
        WriteSingleLittleEndian(bytes[4..], ThetaDeg);
        WriteSingleLittleEndian(bytes[8..], PhiDeg);
        WriteSingleLittleEndian(bytes[12..], PowerDb);
    }
}
