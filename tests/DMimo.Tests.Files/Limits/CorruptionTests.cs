using System.Globalization;
using System.Text;

namespace DMimo.Tests.Files.Limits;

/// <summary>However a file is cut or corrupted, it is read or gets our own error, and never a large allocation. DMIMO_FUZZ_CASES runs more.</summary>
public sealed class CorruptionTests(Written written) : IDisposable
{
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("DMIMO_FUZZ_CASES") ?? "200", CultureInfo.InvariantCulture);
    private static readonly string[] Words = ["0", "-1", "1e308", "-1e308", "1e-320", "nan", "inf", "99999999999", "2147483647", "1e9", "\"", "\n", ",", ";", " ", "[", "{", "*", "&", "\0", "#", "<", "é", ":"];
    private static readonly uint[] Integers = [0, 1, 2, 7, 8, 14, 15, 255, 65535, 65536, 0x7fffffff, 0x80000000, 0xfffffff8, 0xffffffff];

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("v6.mat", ".mat")]
    [InlineData("v7.mat", ".mat")]
    [InlineData("big.mat", ".mat")]
    [InlineData("c.npy", ".npy")]
    [InlineData("record.npy", ".npy")]
    [InlineData("stored.npz", ".npz")]
    [InlineData("packed.npz", ".npz")]
    [InlineData("v6.mat", ".inspect")]
    public void Array_files(string name, string extension) => Corrupt(File.ReadAllBytes(written.Arrays(name)), extension);

    [Theory]
    [InlineData("p.csv", ".csv")]
    [InlineData("p1.ffs", ".ffs")]
    [InlineData("p8.ffd", ".ffd")]
    [InlineData("p.qdant", ".qdant")]
    [InlineData("p.mat", ".pattern")]
    [InlineData("p.mat", ".inspect")]
    public void Patterns(string name, string extension) => Corrupt(File.ReadAllBytes(written.Patterns("small/" + name)), extension);

    [Theory]
    [InlineData(".s2p", "! VNA\n# MHz S DB R 50\n1000 0 0 -20 90 0 0 0 0\n2000 0 0 -3 10 0 0 0 0\n1000 1.2 0.5 30 0.2\n")]
    [InlineData(".ts", "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Matrix Format] Lower\n[Number of Frequencies] 2\n[Network Data]\n1 1 0 1 0 0 0.1\n2 1 0 1 0 1 0\n[End]")]
    [InlineData(".truth", "time_s,ue,x_m,y_m,z_m\n0,a,1,2,3\n1,a,2,2,3\n0,b,4,5,6\n")]
    [InlineData(".truth", "date;time;x_m;y_m;z_m\n18.07.2024;20:22:33,5;1,5;2;3\n2024-07-18;20:22:34+02:00;3;2;3\n")]
    [InlineData(".truth", "# TUM\n0 1 2 3 0 0 0 1\n1 3 2 3 0 0 0 1\n")]
    [InlineData(".paths", "time_s,ap,delay_ns,theta_deg,theta_std_deg\n0,\"a\",15,90,1\n0.1,b,16,80,2\n")]
    [InlineData(".inspect", "time_s ap delay_s\n0  a  1e-8\n0.1  b  2e-8\n")]
    [InlineData(".yaml", """
        carrier_hz: 5.6e9
        area: {min_m: &o [0, 0, 0], max_m: [10, 8, 3]}
        arrays: {dot: {ports: [{position_m: *o, polarisation: v}]}}
        aps:
          - &a {id: a, array: dot, position_m: [0, 1, 2], orientation_deg: {yaw: 40}}
          - {<<: *a, id: "b"}
        truth: {fit: [time], time_offset_s: 1}
        source: {plugin: array-file, axes: [time, ap, tone], tones: 16, tone_spacing_hz: 1e6, used_tones: 12, masked_tones: [8], snapshot_rate_hz: 10}
        """)]
    public void Text_files(string extension, string text) => Corrupt(Encoding.UTF8.GetBytes(text), extension);

    [Theory]
    [InlineData("v73.mat")]
    [InlineData("latest.h5")]
    public void An_HDF5_file_that_is_cut_anywhere_is_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(written.Arrays(name));
        for (int length = 0; length < bytes.Length; length += 61)
        {
            File.WriteAllBytes(_folder["cut.h5"], bytes.AsSpan(0, length));
            Assert.Throws<InputException>(() => Readers.ReadAll(_folder["cut.h5"]));
        }
    }

    public void Dispose() => _folder.Dispose();

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int at = random.Next(random.Next(3) == 0 ? Math.Min(bytes.Length, 300) : bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 40));
        int wordEnd = Array.FindIndex(bytes, at, letter => letter is (byte)' ' or (byte)',' or (byte)'\n' or (byte)'<') is >= 0 and int found ? found : at;
        byte[] Overwrite(int from, byte[] patch) => [.. bytes[..from], .. patch, .. bytes.Skip(from + patch.Length)];
        return random.Next(7) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => Overwrite(at, bytes.Length > 0 ? [(byte)(bytes[at] ^ 1 << random.Next(8))] : []),
            4 => Overwrite(at / 4 * 4, BitConverter.GetBytes(Integers[random.Next(Integers.Length)])),
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]), .. bytes[wordEnd..]],
        };
    }

    private void Corrupt(byte[] whole, string extension)
    {
        string path = _folder["file" + extension];
        File.WriteAllBytes(path, whole);
        Readers.ReadAll(path);
        int refused = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            File.WriteAllBytes(path, Enumerable.Range(0, random.Next(1, 3)).Aggregate(whole, (bytes, _) => Damage(bytes, random)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Readers.ReadAll(path));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(error is null or InputException && allocated < 64 << 20, $"Seed {seed}, {allocated} bytes allocated: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, Cases / 10, Cases);
    }
}
