namespace DMimo.Host;

/// <summary>Locks that the system gives back when their process dies, however it dies.</summary>
internal static class FolderLock
{
    // A lock that is waited for is held for a few renames, which a busy disk can stretch to seconds.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>The lock, or null if another holds it. Its file goes with it.</summary>
    public static IDisposable? TryTake(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    public static IDisposable Take(string path)
    {
        for (TimeSpan waited = default; waited < LongestWait; waited += Pause)
        {
            if (TryTake(path) is { } held)
                return held;
            Thread.Sleep(Pause);
        }

        throw new IOException($"Another dmimo has held {path} for a minute. Let it go on, or end it.");
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
