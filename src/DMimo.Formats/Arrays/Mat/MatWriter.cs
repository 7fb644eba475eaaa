using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace DMimo.Formats.Arrays.Mat;

/// <summary>Writes a compressed level 5 MAT-file. A vector is a column.</summary>
internal static class MatWriter
{
    private const int FieldNameBytes = 32;
    private const int ComplexFlag = 0x800;

    public static void Write(string path, IReadOnlyList<NamedArray> arrays, int? formatVersion)
    {
        using FileStream file = File.Create(path);
        file.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by dmimo".PadRight(116)));
        file.Write(new byte[8]);
        file.Write(Raw<short>(0x0100, 'M' << 8 | 'I'));
        if (formatVersion is { } version)
            WriteCompressed(file, Variable("format_version", NamedArray.Of("format_version", [(double)version])));
        foreach (IGrouping<string, NamedArray> variable in arrays.GroupBy(array => array.Name.Split('/')[0]))
        {
            bool isStruct = variable.First().Name != variable.Key;
            WriteCompressed(file, isStruct ? Struct(variable.Key, [.. variable]) : Variable(variable.Key, variable.Single()));
        }
    }

    private static Element Struct(string name, NamedArray[] fields)
    {
        string fieldNames = string.Concat(fields.Select(field => field.Name[(name.Length + 1)..].PadRight(FieldNameBytes, '\0')));

        // MATLAB takes this length only in the short form, in which the data share the tag.
        var nameLength = new Element(8, stream => stream.Write(Raw(sizeof(int) << 16 | (int)MatType.Int32, FieldNameBytes)));
        IEnumerable<Element> values = fields.Select(field => Variable("", field));
        return Matrix((int)MatClass.Struct, name, [1, 1], [nameLength, Data(MatType.Int8, Encoding.ASCII.GetBytes(fieldNames)), .. values]);
    }

    private static Element Variable(string name, NamedArray array)
    {
        long[] shape = array.Shape is [var length] ? [length, 1] : array.Shape;
        if (array.Texts is { } texts)
            return Matrix((int)MatClass.Cell, name, shape, [.. texts.Select(Text)]);
        if (array.ComplexValues is not { } values)
            return Matrix((int)MatClass.Double, name, shape, [Numbers(array.Shape, array.Blocks)]);
        Element real = Numbers(array.Shape, [Array.ConvertAll(values, value => value.Real)]);
        Element imaginary = Numbers(array.Shape, [Array.ConvertAll(values, value => value.Imaginary)]);
        return Matrix((int)MatClass.Double | ComplexFlag, name, shape, [real, imaginary]);
    }

    private static Element Text(string text) =>
        Matrix((int)MatClass.Char, "", [1, text.EnumerateRunes().Count()], [Data(MatType.Utf8, Encoding.UTF8.GetBytes(text))]);

    private static Element Numbers(long[] shape, IEnumerable<double[]> blocks)
    {
        long count = shape.Aggregate(1L, (product, length) => product * length);
        return Tagged(MatType.Double, sizeof(double) * count, stream =>
        {
            foreach (double[] block in blocks)
                stream.Write(MemoryMarshal.AsBytes((shape.Length > 1 ? FirstAxisFastest(block, shape) : block).AsSpan()));
        });
    }

    private static double[] FirstAxisFastest(double[] values, long[] shape)
    {
        double[] reordered = new double[values.Length];
        for (int source = 0; source < values.Length; source++)
        {
            long rest = source, target = 0;
            for (int axis = shape.Length - 1; axis >= 0; axis--)
            {
                target = target * shape[axis] + rest % shape[axis];
                rest /= shape[axis];
            }

            reordered[target] = values[source];
        }

        return reordered;
    }

    private static Element Matrix(int flags, string name, long[] shape, Element[] content)
    {
        Element[] parts =
        [
            Data(MatType.UInt32, Raw(flags, 0)),
            Data(MatType.Int32, Raw<int>(Array.ConvertAll(shape, length => (int)length))),
            Data(MatType.Int8, Encoding.ASCII.GetBytes(name)),
            .. content,
        ];
        return Tagged(MatType.Matrix, parts.Sum(part => part.Bytes), stream => Array.ForEach(parts, part => part.Write(stream)));
    }

    private static Element Data(MatType type, byte[] data) => Tagged(type, data.Length, stream => stream.Write(data));

    private static Element Tagged(MatType type, long bytes, Action<Stream> write) => bytes > int.MaxValue
        ? throw new IOException("A variable is larger than the 2 GB that MAT v7 can hold. Write HDF5, as the sink hdf5 does.")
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
