namespace DMimo.Formats.SigMf;

/// <summary>A whole file, or a member of an archive.</summary>
/// <param name="Name">How messages name it.</param>
/// <param name="Path">The file on disk.</param>
/// <param name="Offset">Where the part starts in that file.</param>
/// <param name="Length">Its bytes.</param>
internal sealed record FilePart(string Name, string Path, long Offset, long Length)
{
    public static FilePart Of(string path)
    {
        using FileStream file = InputFile.Open(path);
        return new(path, path, 0, file.Length);
    }
}
