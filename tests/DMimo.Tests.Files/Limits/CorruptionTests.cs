using System.Formats.Tar;
using System.Text;

namespace DMimo.Tests.Files.Limits;

/// <summary>
/// However a file is cut or corrupted, it is read or gets our own error, and never a large allocation.
/// With thousands of seeds, a few HDF5 cases pass the allocation bound: PureHDF trusts the sizes of a file's inner structures.
/// </summary>
public sealed class CorruptionTests(Written written) : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("v6.mat", ".mat")]
    [InlineData("v7.mat", ".mat")]
    [InlineData("v4.mat", ".mat")]
    [InlineData("big.mat", ".mat")]
    [InlineData("c.npy", ".npy")]
    [InlineData("record.npy", ".npy")]
    [InlineData("stored.npz", ".npz")]
    [InlineData("packed.npz", ".npz")]
    [InlineData("v73.mat", ".mat")]
    [InlineData("a.h5", ".h5")]
    [InlineData("latest.h5", ".h5")]
    [InlineData("v6.mat", ".inspect")]
    public void Array_files(string name, string extension) => Corrupt(File.ReadAllBytes(written.Arrays(name)), extension);

    [Theory]
    [InlineData("p.csv", ".csv")]
    [InlineData("p1.ffs", ".ffs")]
    [InlineData("p8.ffd", ".ffd")]
    [InlineData("p (f=5.6) [1].txt", ".inspect")]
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

    [Fact]
    public void SigMF_archives_and_metadata()
    {
        _folder.Write("packed/a.sigmf-data", new string('x', 64));
        _folder.Write("packed/a.sigmf-meta", """
            {"global": {"core:datatype": "ci16_le", "core:num_channels": 2, "core:sample_rate": 1e6, "core:version": "1.0.0"},
             "captures": [{"core:sample_start": 0, "core:frequency": 5.6e9, "core:header_bytes": 8}, {"core:sample_start": 2}]}
            """);
        var archive = new MemoryStream();
        using (var tar = new TarWriter(archive, TarEntryFormat.Ustar))
        {
            foreach (string name in (string[])["a.sigmf-meta", "a.sigmf-data"])
                tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(File.ReadAllBytes(_folder["packed/" + name])), ModificationTime = DateTimeOffset.UnixEpoch });
        }

        Corrupt(archive.ToArray(), ".sigmf");
        File.Copy(_folder["packed/a.sigmf-data"], _folder["file.sigmf-data"]);
        Corrupt(File.ReadAllBytes(_folder["packed/a.sigmf-meta"]), ".sigmf-meta");
    }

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

    private void Corrupt(byte[] whole, string extension)
    {
        string path = _folder["file" + extension];
        File.WriteAllBytes(path, whole);
        Readers.ReadAll(path);
        int refused = 0;
        for (int seed = 0; seed < Damage.Cases; seed++)
        {
            File.WriteAllBytes(path, Damage.Of(whole, seed));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Readers.ReadAll(path));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(error is null or InputException && allocated < 64 << 20, $"Seed {seed}, {allocated} bytes allocated: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, Damage.Cases / 10, Damage.Cases);
    }
}
