using System.Numerics;

namespace DMimo.Host;

/// <summary>Tells a file that we wrote from one that took its place. It survives copying, and is quick at any size.</summary>
internal static class Fingerprint
{
    // Whole profiles and summaries, which people edit, lie within this much from either end.
    private const int EndBytes = 1 << 16;

    /// <summary>The length and a CRC-32C of both ends, or null if there is no file that can be read.</summary>
    public static string? Of(string path)
    {
        try
        {
            if (IsEmpty(path))
                return "0";
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            long length = RandomAccess.GetLength(file);
            byte[] end = new byte[Math.Min(length, EndBytes)];
            uint crc = 0;
            foreach (long offset in (long[])[0, length - end.Length])
            {
                foreach (byte value in end.AsSpan(0, RandomAccess.Read(file, end, offset)))
                    crc = BitOperations.Crc32C(crc, value);
            }

            return FormattableString.Invariant($"{length}:{crc:x8}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Whether it is a file without content, as a pipe and a device are too.</summary>
    public static bool IsEmpty(string path) => new FileInfo(InputFiles.RealPathOf(path)) is { Exists: true, Length: 0 };
}
