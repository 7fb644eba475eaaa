using DMimo.Benchmarks.Distributed;
using DMimo.Bounds;
using DMimo.Plugins.Selection;

namespace DMimo.Tests.Distributed;

/// <summary>The short cuts that fusion and selection take only where there are many APs.</summary>
public sealed class LargeSiteTests
{
    [Theory]
    [InlineData("all")]
    [InlineData("{plugin: peb-greedy, active_aps: 40}")]
    public async Task Every_ue_in_a_hall_is_found_and_nothing_else(string selection)
    {
        using var folder = new TempFolder();
        var hall = new Hall { Aps = 64, Ues = 8, ReachM = 15, Steps = 60 };
        File.WriteAllLines(folder["truth.csv"], hall.TruthCsv());
        Profile profile = ProfileDraft.Parse(hall.SiteYaml(), folder["hall.yaml"], PluginCatalogue.Load().With<HallPlugin>())
            .With("source", "{plugin: hall, aps: 64, ues: 8, reach_m: 15, steps: 60, ap_count: 64}").With("selection", selection).Resolve();

        RunSummary summary = await Pipeline.RunAsync(profile, "", new() { TruthFile = folder["truth.csv"] }, TestContext.Current.CancellationToken);

        // One AP's range alone is off by 0.06 m.
        Assert.InRange(summary.Score.MeanErrorM, 0, 0.06);
        Assert.InRange(summary.Score.Covered, 0.9, 1);
        Assert.Equal(0, summary.Score.FalsePerStep);
        Assert.DoesNotContain(summary.Warnings, warning => warning.Contains("have not agreed"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void The_lazy_choice_is_nearly_as_good_as_the_papers(double anglesShare)
    {
        var area = new Area(default, new(50, 50, 3));
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            Vec3[] Scatter(int count) => [.. Enumerable.Range(0, count).Select(_ => area.At(new(random.NextDouble(), random.NextDouble(), random.NextDouble())))];
            PositionInformation Along(Vec3 line) => new(1e4 / line.Dot(line) * (Mat3.Outer(line.Normalised()) + anglesShare * Mat3.Identity));
            Vec3[] ues = Scatter(8);
            PositionInformation[][] information = [.. Scatter(100).Select(ap => ues.Select(ue => Along(ue - ap)).ToArray())];
            var paper = new SubsetSearch(information, area);

            List<int> chosen = new LazySearch(information, area, null).Greedy(24, [7]);

            Assert.Equal(24, chosen.Distinct().Count());
            Assert.Contains(7, chosen);
            Assert.InRange(paper.Cost(chosen) / paper.Cost(paper.Greedy(24, [7])), 0.95, 1.05);
        }
    }
}
