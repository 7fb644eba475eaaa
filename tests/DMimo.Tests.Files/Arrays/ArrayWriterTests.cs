using System.Numerics;
using DMimo.Formats.Arrays;

namespace DMimo.Tests.Files.Arrays;

public sealed class ArrayWriterTests : IDisposable
{
    private static readonly NamedArray[] Arrays =
    [
        NamedArray.Of("h", [.. Enumerable.Range(0, 24).Select(i => new Complex(i, -0.5 * i))], 2, 3, 4),
        NamedArray.Of("power", [0.0, 1, 2, 3, 4, 5], 3, 2),
        NamedArray.OfTexts("ids", ["p1", "tür"]),
        NamedArray.OfBlocks("table/step", 3, [[7, 8], [], [9]], isWhole: true),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NumPy_scipy_and_h5py_read_what_is_written()
    {
        foreach (string name in (string[])["out.mat", "out.h5", "out.npz"])
            ArrayFile.Write(_folder[name], Arrays, formatVersion: 3);

        Assert.Equal("3 files agree", Written.Run("read_arrays", _folder.Root).Trim());
    }

    [Theory]
    [InlineData("out.mat")]
    [InlineData("out.h5")]
    [InlineData("out.npz")]
    public void Our_reader_finds_each_value_by_its_indices(string name)
    {
        ArrayFile.Write(_folder[name], Arrays);
        using var file = ArrayFile.Open(_folder[name]);

        Assert.Equal(new(1 * 12 + 2 * 4 + 1, -10.5), file.Find("h").Read(axis: 0, start: 1)[0, 2, 1]);
        Assert.Equal([7, 8, 9], file.Find("table/step").ReadVector());
    }

    [Theory]
    [InlineData("out.mat")]
    [InlineData("out.h5")]
    [InlineData("out.npz")]
    public void Too_few_values_leave_no_file(string name)
    {
        Assert.Throws<InvalidOperationException>(() => ArrayFile.Write(_folder[name], [NamedArray.OfBlocks("x", 2, [[1]])]));
        Assert.False(File.Exists(_folder[name]));
    }
}
