namespace DMimo.Formats;

/// <summary>.NET reports a write past the limit of a process or a file system (EFBIG) as an argument out of range.</summary>
internal static class FileSizeLimit
{
    public static IOException Explain(string fileName, ArgumentOutOfRangeException error) =>
        new($"{fileName} has reached the limit of a file's size; raise ulimit -f, or use a file system that takes larger files", error);
}
