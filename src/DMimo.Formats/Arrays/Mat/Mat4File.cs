using System.Buffers.Binary;
using System.Text;

namespace DMimo.Formats.Arrays.Mat;

/// <summary>A level 4 MAT-file: one matrix after another, each behind five integers and its name.</summary>
internal sealed class Mat4File(string path, long length) : ArrayFile(path)
{
    private const int HeaderBytes = 20;

    // MATLAB's names have 63 letters at most.
    private const int MostNameBytes = 100;

    private static readonly NumberType[] Types =
    [
        new(NumberKind.Float, 8), new(NumberKind.Float, 4), new(NumberKind.Int, 4),
        new(NumberKind.Int, 2), new(NumberKind.UInt, 2), new(NumberKind.UInt, 1),
    ];

    private enum Content
    {
        Numbers,
        Text,
        Sparse,
    }

    internal override string Format => "MAT v4";

    /// <summary>The format has no signature, so a file is known by a first header that makes sense.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> head) => Parse(head) is not null;

    private protected override IEnumerable<Variable> Variables(Func<string, bool> enters)
    {
        using var file = new ByteSource(Path, () => InputFile.Open(Path));
        for (long position = 0; position < length;)
        {
            byte[] head = new byte[Math.Min(HeaderBytes + MostNameBytes, length - position)];
            file.Read(position, head);
            Header header = Parse(head) ?? throw ByteSource.Damaged(Path, $"no MAT v4 matrix begins at byte {position}");
            long start = position + HeaderBytes + header.Name.Length + 1;
            double bytes = (header.IsComplex ? 2.0 : 1.0) * header.Rows * header.Columns * header.Type.Bytes;
            if (bytes > length - start)
            {
                throw ByteSource.Damaged(
                    Variable.PlaceOf(Path, header.Name),
                    $"the header promises {header.Rows} × {header.Columns} values, more than the file holds");
            }

            yield return header.Content == Content.Numbers
                ? new Matrix(Path, header, file.Fork(Variable.PlaceOf(Path, header.Name)), start)
                : new Variable(Path, header.Name, header.Content == Content.Text ? "text" : "a sparse matrix");
            position = start + (long)bytes;
        }
    }

    // The first integer's decimal digits are the byte order, a zero, the type of the numbers, and the content.
    private static Header? Parse(ReadOnlySpan<byte> head)
    {
        if (head.Length < HeaderBytes)
            return null;
        bool isBigEndian = BinaryPrimitives.ReadInt32BigEndian(head) / 1000 == 1;
        Span<int> words = stackalloc int[HeaderBytes / sizeof(int)];
        for (int i = 0; i < words.Length; i++)
        {
            ReadOnlySpan<byte> word = head[(i * sizeof(int))..];
            words[i] = isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(word) : BinaryPrimitives.ReadInt32LittleEndian(word);
        }

        (int type, int content) = Math.DivRem(words[0] - (isBigEndian ? 1000 : 0), 10);
        if (words is not [>= 0, >= 0, >= 0, 0 or 1, > 1 and <= MostNameBytes and var nameBytes]
            || type >= Types.Length || content > (int)Content.Sparse || HeaderBytes + nameBytes > head.Length
            || head.Slice(HeaderBytes, nameBytes) is not [.. var name, 0]
            || name.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
        {
            return null;
        }

        NumberType numbers = Types[type] with { IsBigEndian = isBigEndian };
        return new(Encoding.ASCII.GetString(name), words[1], words[2], numbers, words[3] == 1, (Content)content);
    }

    private sealed record Header(string Name, long Rows, long Columns, NumberType Type, bool IsComplex, Content Content);

    /// <summary>All real parts by columns, then all imaginary ones.</summary>
    private sealed class Matrix(string path, Header header, ByteSource bytes, long first)
        : FlatArray(path, header.Name, [header.Rows, header.Columns], isColumnMajor: true, header.Type, header.IsComplex)
    {
        private protected override int ValueBytes => (IsComplex ? 2 : 1) * header.Type.Bytes;

        internal override void Close() => bytes.Dispose();

        private protected override (StoredNumbers Real, StoredNumbers? Imaginary) ReadValues(
            int axis, long start, int count, int values, int stride)
        {
            int size = header.Type.Bytes;
            StoredNumbers Part(long at) =>
                new(ReadBytes(bytes, at, size, (axis, start, count, values, stride)), values, header.Type, 0, size);
            return (Part(first), IsComplex ? Part(first + (long)Count * size) : null);
        }
    }
}
