namespace DMimo.Tests.Support;

/// <summary>An overflow of the sounder.</summary>
/// <param name="Read">The read that meets it, counted from the start of the recording.</param>
/// <param name="SamplesBefore">What that read still returns. If any, the next read is the one that reports the overflow.</param>
/// <param name="LostSamples">The samples that are lost on every channel.</param>
internal sealed record Overflow(int Read, int SamplesBefore, int LostSamples);

/// <summary>Writes files as the sounder's receive loop does: a fixed number of reads a file, whatever each returns.</summary>
internal static class SounderFiles
{
    private const int BytesPerSample = 4;

    /// <summary>Rewrites a folder of clean files as if its process had overflowed. It stops when a second's reads are done.</summary>
    public static void Strike(string folder, int snapshotBytes, int readsPerFile, params Overflow[] overflows)
    {
        foreach (string first in Directory.GetFiles(folder, "rx_ch*_0.dat"))
        {
            string PathOf(int second) => $"{first[..^"0.dat".Length]}{second}.dat";
            string[] paths = [.. Enumerable.Range(0, int.MaxValue).Select(PathOf).TakeWhile(File.Exists)];
            byte[] clean = [.. paths.SelectMany(File.ReadAllBytes)];
            byte[][] files = [.. Reads(clean, snapshotBytes, overflows).Chunk(readsPerFile).Select(Join)];
            foreach ((int second, string path) in paths.Index())
                File.WriteAllBytes(path, files[second]);
        }
    }

    private static byte[] Join(byte[][] reads) => [.. reads.SelectMany(bytes => bytes)];

    private static List<byte[]> Reads(byte[] clean, int snapshotBytes, Overflow[] overflows)
    {
        var reads = new List<byte[]>();
        for (int position = 0; position + snapshotBytes <= clean.Length;)
        {
            Overflow overflow = overflows.FirstOrDefault(overflow => overflow.Read == reads.Count);
            int bytes = overflow?.SamplesBefore * BytesPerSample ?? snapshotBytes;
            reads.Add(clean[position..(position + bytes)]);
            if (overflow?.SamplesBefore > 0)
                reads.Add([]);
            position += bytes + (overflow?.LostSamples ?? 0) * BytesPerSample;
        }

        return reads;
    }
}
