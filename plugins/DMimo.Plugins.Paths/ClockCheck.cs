using static System.FormattableString;

namespace DMimo.Plugins.Paths;

/// <summary>
/// Tells a clock that went back from rows that are merely out of order. After a restart, a wrap or a join of two logs,
/// an AP's times rise steadily through a stretch that it has covered before, or that lies apart before the rest.
/// </summary>
internal static class ClockCheck
{
    // In shuffled rows, about half of the steps go back.
    private const double LeastRisingShare = 0.8;

    // Rows are logged up to a few intervals late, and a few may be lost.
    private const double JitterIntervals = 3;
    private const double GapIntervals = 10;

    private const int LeastStretch = 3;

    // A block of rows in the wrong place makes two stretches take turns in time three times at most.
    private const int LeastTurns = 5;

    // A time this many times the recording's length away from all others is no time of the recording.
    private const double FarSpans = 5;

    private static readonly RowFault FarTime = new("the time is far from those of all other rows", null, RowFault.Rare);

    /// <summary>Marks the few rows whose time has overflowed.</summary>
    public static void MarkFarTimes(List<Row> rows)
    {
        const int LeastRows = 10;
        double[] timesS = [.. rows.Select(row => row.TimeS).Order()];
        int few = Math.Max(1, (int)(RowFault.Rare * timesS.Length));
        if (timesS.Length < LeastRows || timesS[few] == timesS[^(few + 1)])
            return;
        double marginS = FarSpans * (timesS[^(few + 1)] - timesS[few]);
        for (int i = 0; i < rows.Count; i++)
        {
            if (rows[i].TimeS < timesS[few] - marginS || rows[i].TimeS > timesS[^(few + 1)] + marginS)
                rows[i] = rows[i] with { Fault = rows[i].Fault ?? FarTime };
        }
    }

    /// <summary>A warning if the clock went back. The rows are in the file's order.</summary>
    public static string? Warning(string path, IEnumerable<Row> allRows)
    {
        Row[] rows = [.. allRows.Where(row => row.Path is not null)];
        Row[][] series = [.. rows.GroupBy(row => (row.Ap.Index, row.Path!.DelayS is null, row.Path.PhiRad is null)).Select(OnePerTime)];
        long steps = series.Sum(one => one.Length - 1L);
        long rising = series.Sum(one => (long)one.Zip(one.Skip(1)).Count(pair => pair.Second.TimeS > pair.First.TimeS));
        if (Math.Max(rising, steps - rising) < LeastRisingShare * steps)
            return null;

        // Some exports put the newest row first.
        foreach (Row[] one in 2 * rising < steps ? series : [])
            Array.Reverse(one);
        double[] timesS = [.. rows.Select(row => row.TimeS).Distinct().Order()];
        (Row Before, Row After)[] jumps = [.. series.SelectMany(one => Jumps(one, timesS)).OrderBy(jump => jump.After.Line)];
        if (jumps is not [var (before, after), ..])
            return null;
        int count = jumps.CountBy(jump => jump.After.Ap.Index).Max(ap => ap.Value);
        return Invariant($"{path}, line {after.Line}: the time goes back from {before.TimeS} s to {after.TimeS} s")
            + (count > 1 ? $", and does so {count} times in all" : "")
            + ". The clock restarted or its counter wrapped, or two logs were joined. Sorting by time mixes the parts up, so one UE "
            + "may become two. Split the file there, or add to the later times so that they rise. If the parts do share one clock, "
            + "sort the rows by time.";
    }

    private static Row[] OnePerTime(IEnumerable<Row> group)
    {
        Row[] rows = [.. group];
        return [.. rows.Where((row, i) => i == 0 || row.TimeS != rows[i - 1].TimeS)];
    }

    private static IEnumerable<(Row Before, Row After)> Jumps(Row[] series, double[] allTimesS)
    {
        double intervalS = IntervalS(series);
        int[] starts = [.. Enumerable.Range(0, series.Length)
            .Where(i => i == 0 || series[i].TimeS < series[i - 1].TimeS - JitterIntervals * intervalS)];
        Row[][] stretches = [.. starts.Zip(starts.Skip(1).Append(series.Length), (start, end) => series[start..end])
            .Where(stretch => stretch.Length >= LeastStretch && IntervalS(stretch) <= GapIntervals * intervalS)];
        foreach ((Row[] before, Row[] after) in stretches.Zip(stretches.Skip(1)))
        {
            double endS = after.Max(row => row.TimeS);
            bool liesApart = endS < before.Min(row => row.TimeS)
                && allTimesS[Array.BinarySearch(allTimesS, endS) + 1] - endS > GapIntervals * intervalS;
            if (liesApart || Collide(before, after))
                yield return (before[^1], after[0]);
        }
    }

    private static bool Collide(Row[] before, Row[] after)
    {
        (Row Row, bool IsAfter)[] merged = [.. before.Select(row => (Row: row, false))
            .Concat(after.Select(row => (Row: row, true)))
            .OrderBy(entry => entry.Row.TimeS)];
        (Row First, Row Second)[] turns = [.. merged.Zip(merged.Skip(1))
            .Where(pair => pair.First.IsAfter != pair.Second.IsAfter)
            .Select(pair => (pair.First.Row, pair.Second.Row))];
        if (turns.Length < LeastTurns)
            return false;

        // Two writers that took turns cover one stretch too. Their times differ, and their values lie on one curve.
        // Both are multiples of the usual change from row to row.
        const double SameCurve = 2;
        const double Moving = 5;
        double change = MedianChange(before.Zip(before.Skip(1)));
        bool isMoving = before.Max(ValueOf) - before.Min(ValueOf) > Moving * change;
        return turns.Any(turn => turn.First.TimeS == turn.Second.TimeS) || !isMoving || MedianChange(turns) > SameCurve * change;
    }

    private static double ValueOf(Row row) => row.Path!.DelayS ?? row.Path.PhiRad ?? row.Path.ThetaRad ?? 0;

    private static double MedianChange(IEnumerable<(Row First, Row Second)> pairs) =>
        Median(pairs.Select(pair => Math.Abs(ValueOf(pair.Second) - ValueOf(pair.First))));

    private static double IntervalS(Row[] rows) =>
        Median(rows.Zip(rows.Skip(1), (first, second) => second.TimeS - first.TimeS).Where(stepS => stepS > 0));

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;
}
