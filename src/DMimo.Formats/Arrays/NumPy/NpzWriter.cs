using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace DMimo.Formats.Arrays.NumPy;

/// <summary>Writes an uncompressed .npz, as <c>numpy.savez</c> does.</summary>
internal static class NpzWriter
{
    // The format asks that the data start on a multiple of this.
    private const int Alignment = 64;

    public static void Write(string path, IReadOnlyList<NamedArray> arrays, int? formatVersion)
    {
        NamedArray[] version = formatVersion is { } number ? [NamedArray.OfBlocks("format_version", 1, [[number]], isWhole: true)] : [];
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        foreach (NamedArray array in version.Concat(arrays))
        {
            using Stream entry = archive.CreateEntry($"{array.Name}.npy", CompressionLevel.NoCompression).Open();
            Write(entry, array);
        }
    }

    private static void Write(Stream stream, NamedArray array)
    {
        if (array.Texts is { } texts)
        {
            int mostBytes = texts.Select(Encoding.UTF32.GetByteCount).Append(sizeof(int)).Max();
            WriteHeader(stream, $"<U{mostBytes / sizeof(int)}", array.Shape);
            foreach (byte[] bytes in texts.Select(Encoding.UTF32.GetBytes))
                stream.Write([.. bytes, .. new byte[mostBytes - bytes.Length]]);
        }
        else if (array.ComplexValues is { } values)
        {
            WriteHeader(stream, "<c16", array.Shape);
            stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }
        else
        {
            WriteHeader(stream, array.IsWhole ? "<i4" : "<f8", array.Shape);
            foreach (double[] block in array.Blocks)
            {
                stream.Write(array.IsWhole
                    ? MemoryMarshal.AsBytes(Array.ConvertAll(block, value => (int)value).AsSpan())
                    : MemoryMarshal.AsBytes(block.AsSpan()));
            }
        }
    }

    private static void WriteHeader(Stream stream, string type, long[] shape)
    {
        byte[] start = [.. NpyArray.Magic, 1, 0, 0, 0];
        string fields = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},)}}";
        string header = fields + new string(' ', -(start.Length + fields.Length + 1) & (Alignment - 1)) + "\n";
        BinaryPrimitives.WriteUInt16LittleEndian(start.AsSpan(^2..), (ushort)header.Length);
        stream.Write(start);
        stream.Write(Encoding.ASCII.GetBytes(header));
    }
}
