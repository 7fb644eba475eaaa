using DMimo.Formats.Results;
using DMimo.Host;

namespace DMimo.Tests.Scoring;

public class ScoreTests
{
    [Fact]
    public void Every_figure_of_a_small_case_equals_its_definition()
    {
        // The truth is sampled between the steps, so it must be interpolated: the UE is at x = 1 + t.
        var truth = new Truth("truth.csv", Enumerable.Range(0, 6).Select(i => new TruthSample(i - 0.5, "a", new(0.5 + i, 1, 1))));
        using var scorer = new Scorer(truth, Any.Room, null, (_, text, _) => Assert.Fail(text));

        scorer.Add(0, [At(1, 1.1)]);
        scorer.Add(1, [At(1, 2.3), At(7, 6)]);
        scorer.Add(2, []);
        scorer.Add(3, [At(2, 4.8)]);
        Score score = scorer.Finish();

        Assert.Equal((0.1 + 0.3 + 0.8) / 3, score.MeanErrorM, 1e-6);
        Assert.Equal(Math.Sqrt((0.01 + 0.09 + 0.64) / 3), score.RmseM, 1e-6);
        Assert.Equal((0.1 + (0.3 + 1) / 2 + 1 + 0.8) / 4, score.OspaM, 1e-6);
        Assert.Equal((0.3, 0.8, 0.75, 0.25, 1), (score.MedianErrorM, score.MaxErrorM, score.Covered, score.FalsePerStep, score.IdSwitches));
        Assert.Equal(2.0 / 3, score.InsideEllipsoid, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void The_assignment_is_the_cheapest_of_all(int seed)
    {
        var random = new Random(seed);
        (int rows, int columns) = (random.Next(1, 6), random.Next(1, 6));
        double[] costs = [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextDouble())];
        double Least(int row, int taken) => int.PopCount(taken) == Math.Min(rows, columns) ? 0 : row == rows ? double.PositiveInfinity
            : Enumerable.Range(0, columns).Where(column => (taken >> column & 1) == 0).Select(column => costs[row * columns + column] + Least(row + 1, taken | 1 << column)).Append(Least(row + 1, taken)).Min();

        Assert.Equal(Least(0, 0), Assignment.Cheapest(rows, columns, (row, column) => costs[row * columns + column]).Sum(pair => costs[pair.Row * columns + pair.Column]), 1e-12);
    }

    private static Track At(int label, double x) => new(label, new(new(x, 1, 1), 0.04 * Mat3.Identity), default);
}
