namespace DMimo.Tests.Files.Tables;

/// <summary>A paths table whose times go back.</summary>
public sealed class ClockTests : IDisposable
{
    private readonly RangeLog _log = new();

    [Theory]
    [InlineData("restart", "line 122: the time goes back from 2.9 s to 0 s.")]
    [InlineData("restart at another phase", "line 122: the time goes back from 2.9 s to 0.037 s.")]
    [InlineData("restart near the end", "line 230")]
    [InlineData("restart, grouped by AP", "line 32")]
    [InlineData("restart of one AP", "line 124")]
    [InlineData("restart of a standing UE", "line 122")]
    [InlineData("one wrap", "line 146: the time goes back from 65.5 s to 0.064 s.")]
    [InlineData("many wraps", "5 times in all")]
    public async Task A_clock_that_goes_back_is_named_with_its_line(string kind, string message)
    {
        RangeLog.Reading[] rows = RangeLog.Rows;
        IEnumerable<RangeLog.Reading> Timed(Func<RangeLog.Reading, double> timeS) => rows.Select(row => row with { TimeS = timeS(row) });
        IEnumerable<RangeLog.Reading> changed = kind switch
        {
            "restart" => Timed(row => row.TimeS % 3),
            "restart at another phase" => Timed(row => row.TimeS < 3 ? row.TimeS : row.TimeS - 2.963),
            "restart near the end" => Timed(row => row.TimeS % 5.7),
            "restart, grouped by AP" => Timed(row => row.TimeS % 3).OrderBy(row => row.Ap),
            "restart of one AP" => Timed(row => row.Ap == 2 ? row.TimeS % 3 : row.TimeS),
            "restart of a standing UE" => Timed(row => row.TimeS % 2.963).Select(row => row with { RangeM = rows[row.Ap].RangeM }),
            "one wrap" => Timed(row => (62 + row.TimeS) % 65.536),
            _ => Timed(row => row.TimeS % 1.024),
        };

        string warnings = (await Dmimo.SucceedAsync(_log.Arguments(changed))).Error;

        Assert.Contains(message, warnings);
        Assert.Contains("Split the file", warnings);
    }

    [Theory]
    [InlineData("shuffled")]
    [InlineData("reversed")]
    [InlineData("by AP")]
    [InlineData("by range")]
    [InlineData("halves swapped")]
    [InlineData("blocks shuffled")]
    [InlineData("a little late")]
    [InlineData("a few at the end")]
    [InlineData("even steps first")]
    public async Task Rows_that_are_only_out_of_order_are_clean(string order)
    {
        (RangeLog.Reading[] rows, var random) = (RangeLog.Rows, new Random(1));
        IEnumerable<RangeLog.Reading> changed = order switch
        {
            "shuffled" => rows.OrderBy(_ => random.Next()),
            "reversed" => rows.AsEnumerable().Reverse(),
            "by AP" => rows.OrderBy(row => row.Ap),
            "by range" => rows.OrderBy(row => row.RangeM),
            "halves swapped" => rows.OrderBy(row => row.TimeS < 3),
            "blocks shuffled" => rows.Chunk(32).OrderBy(_ => random.Next()).SelectMany(block => block),
            "a little late" => rows.OrderBy(row => row.TimeS + 0.25 * random.NextDouble()),
            "a few at the end" => rows.Index().OrderBy(row => row.Index % 48 == 5).Select(row => row.Item),
            _ => rows.OrderBy(row => Math.Round(10 * row.TimeS) % 2),
        };
        await Dmimo.SucceedAsync(_log.Arguments(rows));
        string[] sorted = [.. _log.Paths.Order()];

        Assert.DoesNotContain("warning", (await Dmimo.SucceedAsync(_log.Arguments(changed))).Error);
        Assert.Equal(sorted, _log.Paths.Order());
    }

    public void Dispose() => _log.Dispose();
}
