using System.IO.Compression;

namespace DMimo.Formats.Arrays.Mat;

/// <summary>A level 5 MAT-file, which MATLAB 5 to 7 and scipy write: a header, then one element for each variable.</summary>
internal sealed class Mat5File(string path, long length, bool isBigEndian) : ArrayFile(path)
{
    public const int HeaderBytes = 128;

    internal override string Format => isBigEndian ? "MAT v5 to v7, big-endian" : "MAT v5 to v7";

    /// <summary>The header ends with the version 0x0100 and the letters MI, both in the file's byte order.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> head) => head.Length == HeaderBytes && (head.EndsWith("\0\u0001IM"u8) || head.EndsWith("\u0001\0MI"u8));

    private protected override IEnumerable<Variable> Variables(Func<string, bool> enters)
    {
        using var file = new ByteSource(Path, () => InputFile.Open(Path));
        for (long position = HeaderBytes; position < length;)
        {
            MatTag outer = MatTag.Read(file, position, length, isBigEndian, Path);
            bool isCompressed = outer.Type == MatType.Compressed;
            using ByteSource bytes = isCompressed ? new(Path, () => Inflate(outer.Start)) : file.Fork(Path);
            MatTag matrix = isCompressed ? MatTag.Read(bytes, 0, long.MaxValue, isBigEndian, Path) : outer;
            FileLimits.CheckExpansion(Path, outer.Bytes, matrix.Bytes);
            foreach (Variable variable in new MatrixReader(Path, bytes, isBigEndian, enters).Read(matrix, name: null, depth: 0))
                yield return variable;
            position = isCompressed ? outer.End : outer.Next;
        }
    }

    private ZLibStream Inflate(long start)
    {
        FileStream stream = InputFile.Open(Path);
        stream.Position = start;
        return new(stream, CompressionMode.Decompress);
    }
}
