using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using DMimo.Formats.Arrays.Mat;

namespace DMimo.Plugins.ArrayResults;

/// <summary>A compressed level 5 MAT-file, with a struct of column vectors for each table.</summary>
internal static class MatResults
{
    private const int FieldNameBytes = 32;

    public static void Write(string path, string[] apIds, IReadOnlyList<ColumnTable> tables)
    {
        using FileStream file = File.Create(path);
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by dmimo".PadRight(116)));
        file.Write(new byte[8]);
        file.Write(Raw<short>(0x0100, 'M' << 8 | 'I'));
        WriteCompressed(file, Numbers("format_version", 1, [[ArrayResultSink.FormatVersion]]));
        WriteCompressed(file, Matrix(MatClass.Cell, "ap_ids", apIds.Length, 1, [.. apIds.Select(Text)]));
        foreach (ColumnTable table in tables)
            WriteCompressed(file, Struct(table));
    }

    private static Element Struct(ColumnTable table) => Matrix(MatClass.Struct, table.Name, 1, 1,
    [
        // MATLAB takes this length only in the short form, in which the data share the tag.
        new(8, stream => stream.Write(Raw(sizeof(int) << 16 | (int)MatType.Int32, FieldNameBytes))),
        Data(MatType.Int8, Encoding.ASCII.GetBytes(string.Concat(table.Columns.Select(name => name.PadRight(FieldNameBytes, '\0'))))),
        .. table.Columns.Select((_, column) => Numbers("", table.Rows, table.Blocks(column))),
    ]);

    private static Element Text(string text) => Matrix(MatClass.Char, "", 1, text.EnumerateRunes().Count(), [Data(MatType.Utf8, Encoding.UTF8.GetBytes(text))]);

    private static Element Numbers(string name, long rows, IEnumerable<double[]> blocks) => Matrix(MatClass.Double, name, rows, 1, [Tagged(MatType.Double, sizeof(double) * rows, stream =>
    {
        foreach (double[] block in blocks)
            stream.Write(MemoryMarshal.AsBytes(block.AsSpan()));
    })]);

    private static Element Matrix(MatClass kind, string name, long rows, int columns, Element[] content)
    {
        Element[] parts = [Data(MatType.UInt32, Raw((int)kind, 0)), Data(MatType.Int32, Raw((int)rows, columns)), Data(MatType.Int8, Encoding.ASCII.GetBytes(name)), .. content];
        return Tagged(MatType.Matrix, parts.Sum(part => part.Bytes), stream => Array.ForEach(parts, part => part.Write(stream)));
    }

    private static Element Data(MatType type, byte[] data) => Tagged(type, data.Length, stream => stream.Write(data));

    private static Element Tagged(MatType type, long bytes, Action<Stream> write) => bytes > int.MaxValue
        ? throw new IOException("A table is larger than the 2 GB that a variable of MAT v7 can hold. Use the sink hdf5.")
        : new(8 + bytes + (-bytes & 7), stream =>
        {
            stream.Write(Raw((int)type, (int)bytes));
            write(stream);
            stream.Write(new byte[-bytes & 7]);
        });

    private static void WriteCompressed(FileStream file, Element variable)
    {
        long tag = file.Position;
        file.Write(new byte[8]);
        using (var packed = new ZLibStream(file, CompressionLevel.Fastest, leaveOpen: true))
            variable.Write(packed);
        file.Position = tag;
        file.Write(Raw((int)MatType.Compressed, (int)(file.Length - tag - 8)));
        file.Position = file.Length;
    }

    private static byte[] Raw<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    /// <summary>Part of a variable. Its size is known before it is written, because every tag comes before its data.</summary>
    private sealed record Element(long Bytes, Action<Stream> Write);
}
