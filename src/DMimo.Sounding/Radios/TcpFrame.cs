using System.Buffers;
using System.Text;
using DMimo.Formats.SigMf;
using static System.Buffers.Binary.BinaryPrimitives;

namespace DMimo.Sounding;

/// <summary>The header of one snapshot in the TCP framing, which docs/tcp.md describes. The samples and a trailer follow it.</summary>
/// <param name="Channel">The channel of the AP.</param>
/// <param name="Number">See <see cref="RawSnapshot.Number"/>.</param>
/// <param name="Format">What the samples stand for.</param>
public sealed record TcpFrame(int Channel, long Number, SampleFormat Format)
{
    internal const int Version = 1;
    /// <summary>The port of an address that names none.</summary>
    public const int DefaultPort = 8351;
    /// <summary>The length of a header.</summary>
    public const int HeaderBytes = 56;
    /// <summary>The length of a trailer.</summary>
    public const int TrailerBytes = 4;

    /// <summary>The trailer of a whole snapshot.</summary>
    public static ReadOnlySpan<byte> Good => "GOOD"u8;

    /// <summary>The trailer of a snapshot that overflowed while it was sent.</summary>
    public static ReadOnlySpan<byte> Lost => "LOST"u8;

    /// <summary>The bytes between the header and the trailer.</summary>
    public long SampleBytes => (long)Format.Channels * Format.SampleCount * SampleType.Parse(Format.DataType).Bytes;

    private static ReadOnlySpan<byte> Magic => "DMIM"u8;

    /// <summary>The frame, or null for the mark that ends the stream.</summary>
    /// <exception cref="InputException">The bytes are no valid header.</exception>
    public static TcpFrame? Parse(ReadOnlySpan<byte> header, string place)
    {
        InputException Invalid(string problem) => new(place, problem, "Check the address, and what the front end sends against docs/tcp.md.");
        if (!header.StartsWith(Magic))
            throw Invalid($"a frame starts with the bytes {Convert.ToHexString(header[..4])} instead of DMIM");
        if (ReadUInt16LittleEndian(header[4..]) is not Version and var version)
            throw Invalid($"a frame is of version {version}, and this dmimo reads version {Version}");
        uint samples = ReadUInt32LittleEndian(header[12..]);
        if (samples == 0)
            return null;
        SampleType type = SampleType.TryParse(Encoding.ASCII.GetString(header[16..24].TrimEnd("\0 "u8))) ?? throw Invalid("a frame's sample type is not a SigMF name, such as ci16_le");
        int chains = ReadUInt16LittleEndian(header[10..]);
        if ((long)chains * samples * type.Bytes is 0 or > SigMfLimits.SnapshotBytes)
            throw Invalid($"a frame announces {chains} × {samples} samples, and may hold from 1 to {SigMfLimits.SnapshotBytes} bytes");
        return new(ReadUInt16LittleEndian(header[8..]), ReadInt64LittleEndian(header[24..]), new()
        {
            DataType = type.Name,
            Channels = chains,
            SampleCount = (int)samples,
            SampleRateHz = ReadDoubleLittleEndian(header[32..]),
            CarrierHz = ReadDoubleLittleEndian(header[40..]),
            SnapshotRateHz = ReadDoubleLittleEndian(header[48..]),
        });
    }

    /// <summary>Writes the mark that ends the stream.</summary>
    public static void WriteEnd(IBufferWriter<byte> writer)
    {
        Begin(writer);
        writer.Advance(HeaderBytes);
    }

    /// <summary>Writes a whole frame.</summary>
    public void Write(IBufferWriter<byte> writer, ReadOnlySpan<byte> samples)
    {
        Span<byte> header = Begin(writer);
        WriteUInt16LittleEndian(header[8..], checked((ushort)Channel));
        WriteUInt16LittleEndian(header[10..], checked((ushort)Format.Channels));
        WriteInt32LittleEndian(header[12..], Format.SampleCount);
        Encoding.ASCII.GetBytes(Format.DataType, header[16..24]);
        WriteInt64LittleEndian(header[24..], Number);
        WriteDoubleLittleEndian(header[32..], Format.SampleRateHz);
        WriteDoubleLittleEndian(header[40..], Format.CarrierHz);
        WriteDoubleLittleEndian(header[48..], Format.SnapshotRateHz);
        writer.Advance(HeaderBytes);
        writer.Write(samples);
        writer.Write(Good);
    }

    private static Span<byte> Begin(IBufferWriter<byte> writer)
    {
        Span<byte> header = writer.GetSpan(HeaderBytes)[..HeaderBytes];
        header.Clear();
        Magic.CopyTo(header);
        WriteUInt16LittleEndian(header[4..], Version);
        return header;
    }
}
