using System.IO.Compression;
using System.Text;
using DMimo.Formats.Arrays;

namespace DMimo.Tests.Files.Limits;

public sealed class LimitTests(Written written) : IDisposable
{
    private const int SmallBytes = 32 << 20;

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, string> Texts => new()
    {
        { "a.ffd", "0 180 5000\n0 360 5000\n1 0 0 0", "more than the file's" },
        { "a.ffs", "3.0\nFarfield\n1\n0 0 0\n0 0 1\n1 0 0\n1\n1\n1\n5e9\n3 2000000\n0 0 1 0 0 0", "more than the file's" },
        { "a.ts", "[Version] 2.0\n[Number of Ports] 1000000\n[Network Data]\n1 1 0", "more than the file's" },
        { "a.qdant", "<!DOCTYPE q [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;&a;\">]><qdant>&b;</qdant>", "not plain, whole XML" },
        { "a.qdant", string.Concat(Enumerable.Repeat("<a>", 40)), "levels of XML" },
        { "a.qdant", $"<qdant><arrayant><NoElements>4000</NoElements><ElevationGrid>{Count(90)}</ElevationGrid><AzimuthGrid>{Count(180)}</AzimuthGrid></arrayant></qdant>", "would expand" },
        { "a.yaml", "a: " + new string('[', 100), "nested more than 32" },
        { "a.yaml", "k0: &k0 [x]\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"k{i}: &k{i} [*k{i - 1}]\n")), "nested more than 32" },
        { "a.yaml", "k0: &k0 [x]\n" + string.Concat(Enumerable.Range(1, 25).Select(i => $"k{i}: &k{i} [*k{i - 1}, *k{i - 1}]\n")), "aliases counted" },
    };

    [Theory]
    [MemberData(nameof(Texts))]
    public void Text_past_a_limit_is_refused_cheaply(string name, string text, string message) => AssertRefused(() => Readers.ReadAll(_folder.Write(name, text)), message);

    [Theory]
    [InlineData("zeros.npz", "would expand")]
    [InlineData("zeros.mat", "would expand")]
    [InlineData("deep.mat", "levels of structs")]
    [InlineData("loop.h5", "links that form a loop")]
    public void An_array_file_past_a_limit_is_refused_cheaply(string name, string message)
    {
        string path = written.Arrays(name);
        AssertRefused(() => Readers.ReadAll(path), message);
    }

    [Theory]
    [InlineData("flat", "the header promises")]
    [InlineData("chunked", "would expand")]
    public void A_dataset_that_was_never_written_is_refused_cheaply(string variable, string message)
    {
        using ArrayFile file = ArrayFile.Open(written.Arrays("promises.h5"));
        AssertRefused(() => file.Find(variable).Read(0, 0, 1), message);
    }

    [Theory]
    [InlineData("(100000, 100000)", "the header promises")]
    [InlineData("(4294967296, 4294967296, 4294967296)", "impossible")]
    [InlineData("(1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1)", "33 dimensions")]
    public void A_NumPy_header_that_promises_too_much_is_refused_cheaply(string shape, string message)
    {
        string header = $"{{'descr': '<c16', 'fortran_order': False, 'shape': {shape}, }}\n";
        File.WriteAllBytes(_folder["a.npy"], [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. new byte[64]]);
        AssertRefused(() => Readers.ReadAll(_folder["a.npy"]), message);
    }

    [Fact]
    public void Compressed_data_that_promise_a_plausible_size_cost_only_what_they_hold()
    {
        const int Values = 50_000_000;
        byte[] noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write([.. Words(14, 56 + 8 * Values, 6, 8, 6, 0, 5, 8, Values, 1, 1, 1, 'a', 0, 9, 8 * Values), .. noise]);
        File.WriteAllBytes(_folder["a.mat"], [.. new byte[124], 0, 1, .. "IM"u8, .. Words(15, (int)packed.Length), .. packed.ToArray()]);

        AssertRefused(() => Readers.ReadAll(_folder["a.mat"]), "the data end before the header says");
    }

    [Fact]
    public void A_line_without_an_end_is_refused_cheaply()
    {
        string path = _folder.Write("a.csv", new string('x', 3 << 20));
        AssertRefused(() => Readers.ReadAll(path), "a line is longer");
    }

    public void Dispose() => _folder.Dispose();

    private static string Count(int count) => string.Join(' ', Enumerable.Range(0, count));

    private static byte[] Words(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    private static void AssertRefused(Action read, string message)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Assert.Throws<InputException>(read).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, SmallBytes);
    }
}
