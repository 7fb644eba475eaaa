using System.Xml.Linq;
using DMimo.Reporting;

namespace DMimo.Tests.View.Report;

public class ReportTests
{
    [Fact]
    public async Task Each_figure_is_an_svg_file_with_units_and_the_command_builds_the_same_from_the_results_alone()
    {
        using var folder = new TempFolder();
        await Dmimo.SucceedAsync(Scenes.Panels(folder, steps: 20));
        string[] Contents(string results) => [.. Directory.GetFiles(Path.Combine(results, "report-figures")).Order().Append(Path.Combine(results, "report.html")).Select(File.ReadAllText)];
        string[] first = Contents(folder["out"]);
        Directory.Move(folder["out"], folder["moved"]);
        Directory.Delete(folder["moved/report-figures"], recursive: true);
        File.Delete(folder["moved/report.html"]);
        File.Delete(folder["panels.yaml"]);
        await Dmimo.SucceedAsync("report", folder["moved"]);

        Assert.Equal(first, Contents(folder["moved"]));
        Assert.Equal(4 + 4 * 3 + 1, first.Length);
        void Shows(string name, params string[] texts) => Assert.Superset(texts.ToHashSet(), TextsOf(folder[$"moved/report-figures/{name}.svg"]));
        Shows("floor-plan", "x (m)", "y (m)", "Position error bound (mm)", "Track 1", "Facing", Scenes.Markup);
        Shows("error-over-time", "Time (s)", "Distance (mm)", "Bound (PEB)");
        Shows("active-aps", "Time (s)", "p4");
        Shows("time-by-stage", "extraction", "tracker");
        Shows("ap-1-_b_x__b_-over-time", "Delay (ns)", "Power (dB)", "Extracted path");
        Shows("ap-2-p2-angles", "Delay (ns)", "Azimuth φ from boresight (°)");
        Shows("ap-3-p3-statistics", "Share (%)", "K (dB)", "RMS spread (ns)", "Circular spread (°)");
    }

    [Fact]
    public async Task The_bound_of_ranges_has_its_closed_form_and_follows_the_aps_that_were_heard()
    {
        using var folder = new TempFolder();
        await Dmimo.SucceedAsync(Scenes.Ranges(folder, steps: 40, startS: 1.7e9));
        var run = new RunResults(folder["out"]);

        // Four ranges at right angles give each axis the information 2/σ²; with three, one axis has 1/σ².
        Assert.InRange(run.Digest.Bounds.Count, 35, 40);
        Assert.All(run.Digest.Bounds, bound => Assert.Equal(Scenes.RangeStdM * (bound.TimeS < 1.7e9 + 1.95 ? 1 : Math.Sqrt(1.5)), bound.PebM, 1e-4));
        Assert.Equal(Scenes.RangeStdM, run.Digest.Map.PebM.Where(double.IsFinite).Min(), 1e-4);
        Assert.Equal([40, 40, 40, 20], Enumerable.Range(0, 4).Select(ap => run.Digest.Activity.Sum(stretch => stretch.Reported[ap])));
        Assert.Equal(0.02, run.Errors.Cdf().Distances[^1], 0.001);
        Assert.Superset(new HashSet<string> { "Distance (mm)", "30" }, TextsOf(folder["out/report-figures/error-cdf.svg"]));
        Assert.Superset(new HashSet<string> { "Time after 1700000000 s (s)", "Selected, but without data" }, TextsOf(folder["out/report-figures/active-aps.svg"]));
    }

    [Fact]
    public async Task The_map_follows_the_snr_that_was_measured()
    {
        using var folder = new TempFolder();
        async Task<BoundMap> MapAsync(int snrDb)
        {
            await Dmimo.SucceedAsync([.. Scenes.Panels(folder, steps: 15), "--set", $"source.snr_db={snrDb}", "--set", "source.diffuse_db=-80", "--set", "source.reflections=0", "--set", "source.scatterers=0"]);
            return new RunResults(folder["out"]).Digest.Map;
        }

        (BoundMap weak, BoundMap strong) = (await MapAsync(-5), await MapAsync(1));
        Assert.Equal(6, strong.SnrDb - weak.SnrDb, 1.5);
        Assert.Equal(Math.Pow(10, (strong.SnrDb - weak.SnrDb) / 20), weak.PebM.Quantile(0.5) / strong.PebM.Quantile(0.5), 0.05);
    }

    [Fact]
    public async Task A_run_of_one_step_has_a_report_and_no_report_removes_it()
    {
        using var folder = new TempFolder();
        await Dmimo.SucceedAsync(Scenes.Panels(folder, steps: 1));
        Assert.Contains("No track was confirmed", File.ReadAllText(folder["out/report.html"]));

        await Dmimo.SucceedAsync([.. Scenes.Panels(folder, steps: 1), "--no-report"]);
        Assert.False(File.Exists(folder["out/report.html"]) || File.Exists(folder["out/report.json"]));

        ToolResult shorter = await Dmimo.SucceedAsync("report", folder["out"]);
        Assert.Contains("warning: There is no report.json", shorter.Error);
        Assert.Equal(["floor-plan.svg", "time-by-stage.svg"], Directory.GetFiles(folder["out/report-figures"]).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("summary.json", "\"steps\":", "\"steps\"", "line 4")]
    [InlineData("summary.json", "\"profile\"", "\"other\"", "'profile' is missing")]
    [InlineData("summary.json", "\"summary.json\": 1", "\"summary.json\": 2", "version 2")]
    [InlineData("report.json", "\"version\":1", "\"version\":2", "version 2")]
    [InlineData("report.json", "\"selected\":[1,", "\"selected\":[", "not of the APs")]
    [InlineData("report.json", "\"steps\":1", "\"steps\":\"1\"", "not what dmimo writes")]
    [InlineData("tracks.csv", ",1,", ",one,", "'one' in column 'track'")]
    [InlineData("errors.csv", "error_m", "e", "error_m")]
    public async Task A_damaged_file_is_named_and_the_old_report_stays(string file, string before, string after, string message)
    {
        using var folder = new TempFolder();
        await Dmimo.SucceedAsync(Scenes.Ranges(folder));
        string report = File.ReadAllText(folder["out/report.html"]);
        folder.Write($"out/{file}", File.ReadAllText(folder[$"out/{file}"]).Replace(before, after, StringComparison.Ordinal));

        await Dmimo.RefuseAsync(["report", folder["out"]], file, message);
        Assert.Equal(report, File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public async Task The_command_needs_a_result_folder()
    {
        using var folder = new TempFolder();
        await Dmimo.RefuseAsync(["report", folder.Root], "has no summary.json", "--out");
        await Dmimo.RefuseAsync(["report", folder["none"]], "no such folder");
        await Dmimo.RefuseAsync(["report", folder.Write("report.html", "")], "this is a file");
    }

    private static HashSet<string> TextsOf(string path) => [.. XElement.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}
