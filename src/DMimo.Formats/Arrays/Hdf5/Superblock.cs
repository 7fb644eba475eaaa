using System.Buffers.Binary;

namespace DMimo.Formats.Arrays.Hdf5;

internal static class Superblock
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1a, (byte)'\n'];

    /// <summary>Whether the file is HDF5, whose superblock lies at 0, 512, 1024, 2048 and so on. One that is cut short is refused.</summary>
    public static bool IsIn(FileStream stream, string path)
    {
        Span<byte> block = stackalloc byte[64];
        for (long position = 0; position + block.Length <= stream.Length; position = Math.Max(512, 2 * position))
        {
            stream.Position = position;
            stream.ReadExactly(block);
            if (!block.StartsWith(Signature))
                continue;

            // By version: where the width of an address is, and where the addresses begin. The third is the end of the file.
            (int width, int addresses) = block[8] switch { 0 => (block[13], 24), 1 => (block[13], 28), _ => (block[9], 12) };
            ulong promised = width == 8 ? BinaryPrimitives.ReadUInt64LittleEndian(block[(addresses + 16)..]) : 0;
            return promised <= (ulong)stream.Length ? true : throw ByteSource.Damaged(path, $"the header promises {promised} bytes, but the file has {stream.Length}");
        }

        return false;
    }
}
