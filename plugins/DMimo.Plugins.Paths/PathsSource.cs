namespace DMimo.Plugins.Paths;

/// <summary>Rows with the same time make a step. A file in order of time is streamed; any other is sorted in memory.</summary>
internal sealed class PathsSource(SignalDescription deviations, StageContext context) : ISource
{
    public SignalDescription Describe(AccessPoint ap) => deviations;

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Steps(recording.Path, cancellationToken).ToAsyncEnumerable();

    private static IEnumerable<List<Row>> ByTime(IEnumerable<Row> rows)
    {
        var step = new List<Row>();
        foreach (Row row in rows)
        {
            if (step.Count > 0 && row.TimeS != step[0].TimeS)
            {
                yield return step;
                step = [];
            }

            step.Add(row);
        }

        if (step.Count > 0)
            yield return step;
    }

    private IEnumerable<SourceStep> Steps(string path, CancellationToken cancellationToken)
    {
        if (path.Length == 0)
            throw new InputException("RECORDING", "no recording was named", "Name a paths.csv.");
        var table = new PathsTable(path, deviations, context.Site);
        IEnumerable<Row> rows = table.Rows(cancellationToken);
        if (Survey(table, rows) is not var (count, leftOut))
        {
            List<Row> unsorted = [.. rows];
            ClockCheck.MarkFarTimes(unsorted);
            rows = [.. unsorted.OrderBy(row => row.TimeS)];
            (count, leftOut) = Survey(table, rows)!.Value;
            if (ClockCheck.Warning(path, unsorted.Where(row => !leftOut.Contains(row.Line))) is { } warning)
                context.Warn("times-uncertain", warning);
        }

        long sequence = 0, done = leftOut.Count;
        foreach (List<Row> step in ByTime(rows.Where(row => !leftOut.Contains(row.Line))))
        {
            cancellationToken.ThrowIfCancellationRequested();
            done += step.Count;
            yield return StepOf(step, sequence++, (double)done / count);
        }
    }

    // A first pass, so that a bad row is reported before any result is written. It gives up if the time goes back.
    private (long Count, HashSet<int> LeftOut)? Survey(PathsTable table, IEnumerable<Row> rows)
    {
        (long count, long measured, double previousS) = (0, 0, double.NegativeInfinity);
        (var wild, var angles, DelayCheck delays) = (new WildRows(table.Path), new AngleUnitCheck(), table.NewDelayCheck());
        foreach (List<Row> step in ByTime(rows))
        {
            if (step[0].TimeS < previousS)
                return null;
            (count, previousS) = (count + step.Count, step[0].TimeS);
            delays.Add(step);
            foreach (Row row in step)
            {
                wild.Count(row);
                measured += row.Path is null ? 0 : 1;
                if (row.Fault is { } fault)
                    wild.Add(fault, row.Line, row.Ap);
                else if (row.Path is { } estimate)
                    angles.Add(estimate);
            }
        }

        if (count == 0 && table.OnlyStrangers() is { } error)
            throw error;
        if (measured == 0)
            throw new InputException(table.Path, "no row has a delay or an angle", "Give a row for each path.");
        delays.Finish(table.Path, wild);
        HashSet<int> leftOut = wild.Finish(context.Warn);
        if (leftOut.Count == count)
            throw new InputException(table.Path, "every row has an impossible value", "Check the columns' names and units.");
        angles.Finish(table.Path, context.Warn);
        foreach (RunWarning warning in table.Warnings())
            context.Warn(warning);
        return (count, leftOut);
    }

    private SourceStep StepOf(List<Row> rows, long sequence, double progress)
    {
        double timeS = rows[0].TimeS;
        var inputs = new List<ApInput>();
        foreach (IGrouping<int, Row> group in rows.GroupBy(row => row.Ap.Index))
        {
            AccessPoint ap = context.Site.Aps[group.Key];
            PathEstimate[] paths = [.. group.Select(row => row.Path).OfType<PathEstimate>().OrderBy(path => (path.DelayS, path.ThetaRad, path.PhiRad))];
            if (paths.Length > 0)
                inputs.Add(new PathSet(new(ap, sequence, timeS), paths));
            else
                context.Warn("rows-skipped", $"AP '{ap.Id}' has rows in which nothing was measured. It is left out of those steps.", ap);
        }

        return new(sequence, timeS, inputs) { Progress = progress };
    }
}
