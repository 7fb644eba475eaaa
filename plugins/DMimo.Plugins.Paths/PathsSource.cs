using System.Globalization;
using System.Text;
using DMimo.Formats.Results;
using DMimo.Formats.Text;

namespace DMimo.Plugins.Paths;

/// <summary>Rows with the same time make a step. A file in order of time is streamed; any other is sorted in memory.</summary>
internal sealed class PathsSource(SignalDescription deviations, StageContext context) : ISource
{
    private readonly Dictionary<string, AccessPoint> _aps = context.Site.Aps.ToDictionary(ap => ap.Id, StringComparer.OrdinalIgnoreCase);
    private bool _hasWarnedOfLikelihoods;

    public SignalDescription Describe(AccessPoint ap) => deviations;

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Steps(recording.Path, cancellationToken).ToAsyncEnumerable();

    private IEnumerable<SourceStep> Steps(string path, CancellationToken cancellationToken)
    {
        if (path.Length == 0)
            throw new InputException("RECORDING", "no recording was named", "Name a paths.csv.");
        (long count, bool isSorted) = Survey(path, cancellationToken);
        var rows = new List<Row>();
        long sequence = 0, done = 0;
        foreach (Row row in isSorted ? Rows(path, []) : Rows(path, []).OrderBy(row => row.TimeS))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (rows.Count > 0 && row.TimeS != rows[0].TimeS)
                yield return TakeStep(rows, sequence++, (double)done / count);
            rows.Add(row);
            done++;
        }

        yield return TakeStep(rows, sequence, 1);
    }

    private string AccentHint(IEnumerable<string> strangers) =>
        strangers.Concat(_aps.Keys).Any(id => id.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark)) ? " An accent is stored as a character of its own in some ids; type both alike."
        : strangers.Any(id => !Ascii.IsValid(id)) ? " If the letters look wrong, save both files as UTF-8."
        : "";

    // A first pass, so that a bad row is reported before any result is written.
    private (long Count, bool IsSorted) Survey(string path, CancellationToken cancellationToken)
    {
        var strangers = new SortedSet<string>(StringComparer.Ordinal);
        (long count, long measured, bool isSorted, double previousS) = (0, 0, true, double.NegativeInfinity);
        var units = new UnitCheck(context.Site.Synchronisation);
        foreach (Row row in Rows(path, strangers))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (row.Path is { } estimate)
                units.Add(row.TimeS, estimate, row.Ap.DelayOffsetS);
            (count, measured, isSorted, previousS) = (count + 1, measured + (row.Path is null ? 0 : 1), isSorted && row.TimeS >= previousS, row.TimeS);
        }

        if (count == 0 && strangers.Min is { } stranger)
            throw new InputException(path, $"no row is of an AP in the profile; one is of {Spelling.Quote(stranger)}", Spelling.Suggest(stranger, _aps.Keys, "APs"));
        if (measured == 0)
            throw new InputException(path, "no row has a delay or an angle", "Give a row for each path.");
        units.Finish(path, context.Warn);
        if (strangers.Count > 0)
            context.Warn($"{path}: rows of {string.Join(", ", strangers.Select(id => Spelling.Quote(id)))} are skipped, because the profile has no such AP.{AccentHint(strangers)}");
        return (count, isSorted);
    }

    private IEnumerable<Row> Rows(string path, SortedSet<string> strangers)
    {
        const int MostStrangersNamed = 10;
        using var reader = new PathsCsvReader(path);
        while (reader.Table.Read())
        {
            if (reader.ApId.IsEmpty)
                throw reader.Table.Error("'ap' has no value", "Fill in the AP's id, or remove the row.");
            if (ApOf(reader.ApId) is { } ap)
            {
                PathEstimate estimate = reader.ReadPath(deviations);
                if (reader.HadLikelihood && !_hasWarnedOfLikelihoods)
                    WarnOfLikelihoods(path);
                yield return new(reader.TimeS, ap, (estimate.DelayS ?? estimate.ThetaRad ?? estimate.PhiRad) is null ? null : estimate);
            }
            else if (strangers.Count < MostStrangersNamed)
            {
                strangers.Add(reader.ApId.ToString());
            }
        }
    }

    private void WarnOfLikelihoods(string path)
    {
        _hasWarnedOfLikelihoods = true;
        context.Warn($"{path}: these paths came with angular likelihoods, which a table does not hold. The tracks now rest on the peaks "
            + "alone, and may be worse than the first run's. Replay the recording itself to get the same tracks.");
    }

    // NumPy and pandas write the id 3 as 3.0 or 3.000e+00.
    private AccessPoint? ApOf(ReadOnlySpan<char> id) =>
        _aps.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out AccessPoint? ap) ? ap
        : int.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out int number) ? _aps.GetValueOrDefault(number.ToString(CultureInfo.InvariantCulture))
        : null;

    private SourceStep TakeStep(List<Row> rows, long sequence, double progress)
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
                context.Warn($"AP '{ap.Id}' has rows in which nothing was measured. It is left out of those steps.");
        }

        rows.Clear();
        return new(sequence, timeS, inputs) { Progress = progress };
    }

    private sealed record Row(double TimeS, AccessPoint Ap, PathEstimate? Path);
}
