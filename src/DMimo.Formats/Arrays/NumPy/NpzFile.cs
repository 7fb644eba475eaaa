using System.IO.Compression;

namespace DMimo.Formats.Arrays.NumPy;

/// <summary>A zip archive of .npy files.</summary>
internal sealed class NpzFile : ArrayFile
{
    private const string Extension = ".npy";

    private readonly FileStream _file;
    private readonly IReadOnlyList<ZipArchiveEntry> _entries;

    public NpzFile(string path)
        : base(path)
    {
        _file = InputFile.Open(path);
        try
        {
            _entries = new ZipArchive(_file, ZipArchiveMode.Read).Entries;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException)
        {
            _file.Dispose();
            throw ByteSource.Damaged(path, "the zip archive has no readable list of contents");
        }
    }

    internal override string Format => "NumPy .npz";

    private protected override void Close() => _file.Dispose();

    private protected override IEnumerable<Variable> Variables(Func<string, bool> enters) => _entries.Select(entry =>
    {
        if (!entry.FullName.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
            return new Variable(Path, entry.FullName, "a file of another kind");
        string name = entry.FullName[..^Extension.Length];
        if (entry.CompressedLength < 0 || entry.CompressedLength > _file.Length)
            throw ByteSource.Damaged(Variable.PlaceOf(Path, name), $"the archive promises {entry.CompressedLength} bytes, and has {_file.Length}");
        FileLimits.CheckExpansion(Variable.PlaceOf(Path, name), entry.CompressedLength, entry.Length);
        return NpyArray.Open(Path, name, entry.Length, () => Open(entry));
    });

    // The archive finds a stored member but cannot seek in it. Its first byte shows where it lies in the file, which can.
    private Stream Open(ZipArchiveEntry entry)
    {
        Stream member;
        try
        {
            member = entry.Open();
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }

        if (member is DeflateStream || entry.CompressedLength != entry.Length)
            return member;
        using (member)
            member.ReadByte();
        FileStream direct = InputFile.Open(Path);
        direct.Position = _file.Position - 1;
        return direct;
    }
}
