namespace DMimo.Sounding;

/// <summary>Snapshots of one AP that follow each other in a file.</summary>
/// <param name="Ap">The AP.</param>
/// <param name="FirstSequence">The step of the first.</param>
/// <param name="Snapshots">How many there are.</param>
/// <param name="Path">The file.</param>
/// <param name="StartByte">Where the first starts. If negative, it counts back from the end of the file before.</param>
/// <param name="PathBefore">The file before, where one is needed.</param>
internal sealed record Stretch(
    AccessPoint Ap, long FirstSequence, long Snapshots, string Path, long StartByte, string? PathBefore = null)
{
    public long EndSequence => FirstSequence + Snapshots;
}

/// <summary>The bytes from the start of a stretch on.</summary>
internal sealed class StretchStream(Stretch stretch)
    : FileStream(stretch.Path, FileMode.Open, FileAccess.Read, Sharing, 0, FileOptions.SequentialScan)
{
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private long _position = stretch.StartByte;

    /// <summary>The stream, or null and a warning if its file cannot be read.</summary>
    public static StretchStream? TryOpen(Stretch stretch, WarningHandler warn)
    {
        try
        {
            if (stretch.StartByte < 0)
                File.OpenHandle(stretch.PathBefore!, share: Sharing).Dispose();
            return new(stretch);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(
                "file-unreadable",
                $"{stretch.Path} cannot be read ({error.Message.TrimEnd('.')}). AP '{stretch.Ap.Id}' is left out of that second.",
                stretch.Ap);
            return null;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int count = _position < 0 ? ReadBefore(buffer) : RandomAccess.Read(SafeFileHandle, buffer, _position);
        _position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    // A file's asynchronous read is a blocking one on another thread. The hop costs more than the read, and escapes --threads.
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    private int ReadBefore(Span<byte> buffer)
    {
        using Microsoft.Win32.SafeHandles.SafeFileHandle before = File.OpenHandle(stretch.PathBefore!, share: Sharing);
        long start = RandomAccess.GetLength(before) + _position;
        return start < 0 ? 0 : RandomAccess.Read(before, buffer, start);
    }
}
