using DMimo.Formats.Arrays;

namespace DMimo.Tests.Files.Arrays;

public sealed class Mat4Tests(Written written) : IDisposable
{
    private readonly Campaign _campaign = new(written);

    [Theory]
    [InlineData("v4.mat", "a")]
    [InlineData("v4.mat", "single")]
    [InlineData("v4.mat", "whole")]
    [InlineData("v4-big.mat", "a")]
    public void A_matrix_reads_as_it_was_written(string name, string variable)
    {
        using ArrayFile file = ArrayFile.Open(written.Arrays(name));
        NumericArray array = file.Find(variable);
        ArrayBlock lastRows = array.Read(axis: 0, start: 1, count: 2);
        int[] byRows = [.. Enumerable.Range(0, 8).Select(k => k / 4 * lastRows.Strides[0] + k % 4 * lastRows.Strides[1])];
        double[] real = new double[8], imaginary = new double[8];
        lastRows.Real.Gather<double>(0, byRows, real);
        lastRows.Imaginary?.Gather<double>(0, byRows, imaginary);

        Assert.Equal([3, 4], array.Shape);
        Assert.Equal([16, 17, 18, 19, 20, 21, 22, 23], real);
        Assert.Equal(real.Select(value => variable == "whole" ? 0 : -value), imaginary);
    }

    [Fact]
    public async Task Inspect_lists_it() => Assert.Matches(
        "MAT v4\n.*note +text\n.*sparse +a sparse matrix\n.*a +3 × 4 complex float64",
        (await Dmimo.SucceedAsync("inspect", written.Arrays("v4.mat"))).Output.ReplaceLineEndings("\n"));

    [Fact]
    public async Task It_gives_the_paths_of_the_same_values_from_NumPy()
    {
        const string Settings = "files: 'ap{channel}.mat', axes: [port, tone], frequency_variable: f";
        await Dmimo.SucceedAsync(_campaign.Arguments("v4", Campaign.ArrayFile(Settings)));
        await Dmimo.SucceedAsync(_campaign.Arguments("H.npy", Campaign.ArrayFile(Campaign.Usual), "usual"));

        string[] paths = File.ReadAllLines(_campaign.Folder["out/paths.csv"]);
        Assert.InRange(paths.Length, 4, 10);
        Assert.Equal(File.ReadLines(_campaign.Folder["usual/paths.csv"]).Take(paths.Length), paths);
    }

    [Fact]
    public async Task A_file_that_was_cut_short_is_named()
    {
        File.WriteAllBytes(_campaign.Folder["cut.mat"], File.ReadAllBytes(written.Arrays("v4-big.mat"))[..^1]);
        await Dmimo.RefuseAsync(["inspect", _campaign.Folder["cut.mat"]], "variable 'a'", "cut short");
    }

    public void Dispose() => _campaign.Dispose();
}
