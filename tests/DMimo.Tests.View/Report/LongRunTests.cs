using System.Text.Json.Nodes;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Plugins.Report;
using DMimo.Reporting;

namespace DMimo.Tests.View.Report;

public class LongRunTests
{
    [Theory]
    [InlineData(8, 100_000)]
    [InlineData(128, 3000)]
    public async Task The_report_stays_under_10_MB_and_keeps_a_bounded_number_of_steps(int aps, int steps)
    {
        using var folder = new TempFolder();
        Site site = Scenes.Site(aps);
        await PrepareSummaryAsync(folder, site);
        var sink = new ReportSink(folder["out"], site, new NoSource());
        List<WeakReference> given = await FeedAsync(sink, site, steps, folder["out/tracks.csv"]);
        GC.Collect();
        Assert.InRange(given.Count(snapshot => snapshot.IsAlive), 1, 520);
        await sink.CompleteAsync();

        long bytes = new FileInfo(folder["out/report.html"]).Length;
        TestContext.Current.TestOutputHelper.WriteLine($"report.html has {bytes} bytes.");
        Assert.InRange(bytes, 500_000, 10_000_000);
        var run = new RunResults(folder["out"]);
        Assert.Equal(steps, run.Digest.Activity.Sum(stretch => stretch.Reported[^1]));
        Assert.All(run.Digest.Aps, ap => Assert.InRange(ap.Samples[^1].TimeS, 0.09 * steps, 0.1 * steps));
        Assert.InRange(Assert.Single(run.Tracks).Length, 512, 1024);
    }

    private static async Task PrepareSummaryAsync(TempFolder folder, Site site)
    {
        await Dmimo.SucceedAsync(Scenes.Ranges(folder));
        JsonNode summary = Dmimo.Summary(folder["out"]);
        summary["profile"]["aps"] = new JsonArray([.. site.Aps.Select(ap => new JsonObject { ["id"] = ap.Id, ["position_m"] = JsonNode.Parse(ap.PositionM.ToString()) })]);
        folder.Write("out/summary.json", summary.ToJsonString());
    }

    /// <summary>Returns a weak reference to one AP's snapshot of each step.</summary>
    private static async Task<List<WeakReference>> FeedAsync(ReportSink sink, Site site, int steps, string tracksFile)
    {
        var random = new Random(1);
        StepResult[] kinds = [.. Enumerable.Range(0, 101).Select(step => Scenes.BusyStep(site, step, random))];
        List<WeakReference> given = [];
        using TableWriter tracks = TracksCsv.Create(tracksFile);
        for (int step = 0; step < steps; step++)
        {
            StepResult kind = kinds[step % kinds.Length];
            ApReport[] reports = [.. kind.Reports.Select(report => new ApReport(new(new(report.Ap, step, step / 10.0), report.Paths.Paths) { Profile = report.Paths.Profile }, []))];
            given.Add(new(reports[0].Paths));
            TracksCsv.Write(tracks, step / 10.0, kind.Tracks[0]);
            await sink.WriteAsync(kind with { Sequence = step, TimeS = step / 10.0, Reports = reports }, TestContext.Current.CancellationToken);
        }

        return given;
    }

    private sealed class NoSource : ISource
    {
        public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => AsyncEnumerable.Empty<SourceStep>();
    }
}
