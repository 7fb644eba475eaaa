namespace DMimo.Tests.Cli;

public class DemoTests
{
    [Fact]
    public async Task The_demo_tracks_to_centimetres_and_says_where_the_results_are()
    {
        using var folder = new TempFolder();
        ToolResult result = await Dmimo.SucceedAsync("demo", "--out", folder.Root);

        var summary = Dmimo.Summary(folder.Root);
        Assert.Contains(folder.Root, result.Error);
        Assert.Empty(result.Output);
        Assert.True((int)summary["steps"] >= 100);
        Assert.Equal(8 * (int)summary["steps"], (int)summary["ap_snapshots"]);
        Assert.InRange((double)summary["errors"]["mean_error_m"], 0, 0.02);
        Assert.InRange((double)summary["errors"]["covered"], 0.98, 1);
        Assert.Equal(0, (double)summary["errors"]["false_per_step"]);
        Assert.StartsWith("time_s,track,x_m,y_m,z_m,", File.ReadLines(folder["tracks.csv"]).First());
        Assert.StartsWith("time_s,ap,delay_s,theta_deg,phi_deg,power_db,", File.ReadLines(folder["paths.csv"]).First());
        Assert.Equal("time_s,ap", File.ReadLines(folder["active_aps.csv"]).First());
        Assert.Contains("<svg", File.ReadAllText(folder["report.html"]));
    }
}
