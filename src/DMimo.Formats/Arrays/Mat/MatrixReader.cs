using System.Text;

namespace DMimo.Formats.Arrays.Mat;

/// <summary>Finds the arrays in one variable of a level 5 MAT-file. It only moves forwards, because the data may be compressed.</summary>
internal sealed class MatrixReader(string path, ByteSource bytes, bool isBigEndian, Func<string, bool> enters)
{
    private const uint ComplexFlag = 0x800;
    private const int MostNameBytes = 1 << 20;

    /// <param name="matrix">The element.</param>
    /// <param name="name">Its full name inside a struct or cell; null at the top, where it carries its own.</param>
    /// <param name="depth">The number of containers around it.</param>
    public IEnumerable<Variable> Read(MatTag matrix, string? name, int depth)
    {
        FileLimits.Check(path, depth, FileLimits.Nesting, "levels of structs and cells");
        if (matrix.Type != MatType.Matrix)
            throw ByteSource.Damaged(path, $"an element of type {(int)matrix.Type} stands where a variable should");
        if (matrix.Bytes == 0)
            return [new(path, name ?? "", "empty")];
        MatTag tag = Tag(matrix.Start, matrix);
        uint flags = Word(tag.Start);
        var kind = (MatClass)(flags & 0xff);
        long[] shape = kind == MatClass.Opaque ? [] : ReadShape(tag = Tag(tag.Next, matrix));
        string ownName = Encoding.UTF8.GetString(ReadNames(tag = Tag(tag.Next, matrix)));
        name ??= ownName;
        return kind switch
        {
            // MATLAB keeps the insides of its objects in a last variable without a name.
            _ when name.Length == 0 => [],
            >= MatClass.Double and <= MatClass.UInt64 => [MatArray.Open(path, name, shape, kind, (flags & ComplexFlag) != 0, bytes, Tag(tag.Next, matrix), matrix.End, isBigEndian)],
            MatClass.Cell => enters(name) ? Members(matrix, tag.Next, Indices(shape).Select(index => $"{name}{{{index}}}"), depth) : [],
            MatClass.Struct => enters(name) ? Fields(matrix, tag.Next, name, shape, depth) : [],
            _ => [new(path, name, kind switch { MatClass.Char => "text", MatClass.Sparse => "a sparse matrix", _ => "a MATLAB object" })],
        };
    }

    private IEnumerable<Variable> Fields(MatTag matrix, long position, string name, long[] shape, int depth)
    {
        MatTag lengthTag = Tag(position, matrix);
        int length = (int)Math.Clamp(Word(lengthTag.Start), 1, MostNameBytes);
        MatTag namesTag = Tag(lengthTag.Next, matrix);
        string[] fields = [.. ReadNames(namesTag).Chunk(length).Select(field => Encoding.UTF8.GetString(field).Split('\0')[0])];
        int[] indices = [.. Indices(shape)];
        return Members(matrix, namesTag.Next, indices.SelectMany(index => fields.Select(field => indices.Length == 1 ? $"{name}.{field}" : $"{name}({index}).{field}")), depth);
    }

    private IEnumerable<Variable> Members(MatTag matrix, long position, IEnumerable<string> names, int depth)
    {
        foreach (string name in names)
        {
            MatTag member = Tag(position, matrix);
            foreach (Variable variable in Read(member, name, depth + 1))
                yield return variable;
            position = member.Next;
        }
    }

    private IEnumerable<int> Indices(long[] shape)
    {
        double count = shape.Contains(0) ? 0 : shape.Aggregate(1.0, (product, length) => product * length);
        FileLimits.Check(path, count, FileLimits.Variables, "elements in a struct or cell array");
        return Enumerable.Range(1, (int)count);
    }

    private long[] ReadShape(MatTag tag)
    {
        FileLimits.Check(path, tag.Bytes / 4, FileLimits.Dimensions, "dimensions");
        return [.. Enumerable.Range(0, (int)tag.Bytes / 4).Select(axis => (long)Word(tag.Start + 4 * axis))];
    }

    private byte[] ReadNames(MatTag tag)
    {
        FileLimits.Check(path, tag.Bytes, MostNameBytes, "bytes of names");
        byte[] text = new byte[tag.Bytes];
        bytes.Read(tag.Start, text);
        return text;
    }

    private MatTag Tag(long position, MatTag parent) => MatTag.Read(bytes, position, parent.End, isBigEndian, path);

    private uint Word(long position) => MatTag.Word(bytes, position, isBigEndian);
}
