using DMimo.Formats.Tables;

namespace DMimo.Tests.Files.Results;

public class ResultFileTests
{
    // One step confirms no track, and 4200 fill more than one block of paths.
    [Theory]
    [InlineData(1)]
    [InlineData(4200)]
    public async Task Scipy_and_h5py_read_back_what_the_tables_hold(int steps)
    {
        using var walk = new Walk(steps);
        await Dmimo.SucceedAsync(walk.Arguments("sinks: [mat, hdf5]"));

        int[] rows = [.. Written.Run("read_results", walk.Folder["out"]).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        Assert.InRange(rows[0], steps - 5, steps);
        Assert.Equal(4 * steps, rows[1]);
        Assert.Empty(Directory.GetFiles(walk.Folder["out"], "*.columns"));
    }

    [Fact]
    public async Task A_name_that_looks_like_a_formula_or_holds_a_comma_or_quote_stays_text()
    {
        using var walk = new Walk(5);
        await Dmimo.SucceedAsync(walk.Arguments("", "--truth", walk.Folder.Write("truth.csv", "time_s,ue,x_m,y_m,z_m\n0,=A1,5,5,1\n")));

        Assert.Equal(["0,'=1+1", "0,\"'-a,b\"", "0,\"'@\"\"q\"\"\"", "0,'+é"], File.ReadLines(walk.Folder["out/active_aps.csv"]).Skip(1).Take(4));
        Assert.StartsWith("0,'=A1,", File.ReadLines(walk.Folder["out/errors.csv"]).ElementAt(1));
        using var paths = new TableReader(walk.Folder["out/paths.csv"], "ap");
        Assert.Equal(Walk.AwkwardIds, Enumerable.Range(0, 4).Select(_ => paths.Read() ? paths.Text(paths.Column("ap")).ToString() : null));
    }
}
