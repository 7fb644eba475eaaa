using DMimo.Formats.Arrays;

namespace DMimo.Tests.Files.Arrays;

public class ArrayFileTests(Written written)
{
    [Theory]
    [InlineData("v6.mat", "a")]
    [InlineData("v6.mat", "s.inner.a")]
    [InlineData("v7.mat", "a")]
    [InlineData("v7.mat", "s/inner/a")]
    [InlineData("v7.mat", "c{2}")]
    [InlineData("v7.mat", "runs(2).a")]
    [InlineData("big.mat", "a")]
    [InlineData("v73.mat", "a")]
    [InlineData("v73.mat", "s.inner.a")]
    [InlineData("v73.mat", "c{2}")]
    [InlineData("c.npy", "")]
    [InlineData("fortran-big.npy", "")]
    [InlineData("record.npy", "")]
    [InlineData("v3.npy", "")]
    [InlineData("stored.npz", "a")]
    [InlineData("packed.npz", "a")]
    [InlineData("a.h5", "/g/a")]
    [InlineData("a.h5", "big")]
    [InlineData("a.h5", "half")]
    [InlineData("a.h5", "swapped")]
    [InlineData("a.h5", "gzip")]
    [InlineData("a.h5", "lzf")]
    [InlineData("a.h5", "lzf-too-short")]
    [InlineData("a.h5", "lzf-shuffled")]
    [InlineData("latest.h5", "a")]
    public void A_complex_array_reads_the_same_from_every_container_in_blocks_along_any_axis(string name, string variable)
    {
        using ArrayFile file = ArrayFile.Open(written.Arrays(name));
        NumericArray array = file.Find(variable);

        Assert.Equal([2, 3, 4], array.Shape);
        foreach ((int axis, int start, int count) in new[] { (-1, 0, 1), (0, 1, 1), (1, 1, 2), (2, 3, 1), (2, 0, 2) })
        {
            ArrayBlock block = array.Read(axis, start, count);
            for (int k = 0; k < 24; k++)
            {
                int[] index = [k / 12, k / 4 % 3, k % 4];
                if (axis >= 0 && (uint)(index[axis] -= start) >= count)
                    continue;
                int offset = index.Zip(block.Strides, (i, stride) => i * stride).Sum();
                double[] parts = new double[2];
                block.Real.Gather<double>(offset, [0], parts);
                block.Imaginary.Gather(offset, [0], parts.AsSpan(1));
                Assert.Equal([k, 0 - k], parts.Select(part => part + 0.0));
            }
        }
    }

    [Theory]
    [InlineData("v7.mat", "s.iner.a", "Did you mean 's.inner.a'?")]
    [InlineData("v7.mat", "note", "this is text")]
    [InlineData("v7.mat", "sparse", "a sparse matrix")]
    [InlineData("a.h5", "g/b", "Did you mean 'g/a'?")]
    [InlineData("pickle.npy", "", "pickled Python objects")]
    public void What_cannot_be_read_is_named(string name, string variable, string message)
    {
        using ArrayFile file = ArrayFile.Open(written.Arrays(name));
        Assert.Contains(message, Assert.Throws<InputException>(() => file.Find(variable)).Message);
    }

    [Theory]
    [InlineData("long.npy", "", 0)]
    [InlineData("long.npz", "a", 1)]
    public void A_block_costs_its_own_size_and_not_the_files(string name, string variable, int axis)
    {
        using ArrayFile file = ArrayFile.Open(written.Arrays(name));
        NumericArray array = file.Find(variable);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ArrayBlock block = array.Read(axis, 900, array.BlockLength(axis, 1 << 20));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1 << 19, 2 << 20);
        double[] first = new double[1];
        block.Real.Gather<double>(0, [0], first);
        Assert.Equal((axis == 0 ? 900_000 : 900) % 1021, first[0]);
    }

    [Fact]
    public void A_flipped_bit_in_compressed_MAT_data_is_noticed()
    {
        using var folder = new TempFolder();
        byte[] bytes = File.ReadAllBytes(written.Campaign("each/ap0.mat"));
        bytes[bytes.Length / 2] ^= 4;
        File.WriteAllBytes(folder["bad.mat"], bytes);

        using ArrayFile file = ArrayFile.Open(folder["bad.mat"]);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => file.Find("H").Read()).Message);
    }
}
