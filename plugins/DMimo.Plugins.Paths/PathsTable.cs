using System.Globalization;
using System.Text;
using DMimo.Formats.Text;

namespace DMimo.Plugins.Paths;

/// <summary>The rows of a paths table that belong to the site's APs, and what there is to say about the rest of it.</summary>
internal sealed class PathsTable(string path, SignalDescription deviations, Site site)
{
    private const int MostNamed = 10;

    private readonly Dictionary<string, AccessPoint> _aps = site.Aps.ToDictionary(ap => ap.Id, StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> _strangers = new(StringComparer.Ordinal);
    private bool _hadLikelihoods;

    public string Path => path;

    /// <summary>The rows in the file's order.</summary>
    public IEnumerable<Row> Rows(CancellationToken cancellationToken)
    {
        using PathsCsvReader reader = Open();
        while (reader.Table.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (reader.ApId.IsEmpty)
                throw reader.Table.Error("'ap' has no value", "Fill in the AP's id, or remove the row.");
            if (ApOf(reader.ApId) is { } ap)
            {
                PathEstimate estimate = reader.ReadPath(deviations);
                _hadLikelihoods |= reader.HadLikelihood;
                bool isMeasured = (estimate.DelayS ?? estimate.ThetaRad ?? estimate.PhiRad) is not null;
                yield return new(reader.Table.Line, reader.TimeS, ap, isMeasured ? estimate : null, reader.Fault);
            }
            else if (_strangers.Count < MostNamed)
            {
                _strangers.Add(reader.ApId.ToString());
            }
        }
    }

    public DelayCheck NewDelayCheck()
    {
        using PathsCsvReader reader = Open();
        return new(site, areRanges: reader.Has("range_m"), mayBeEchoes: reader.Has("v_re"));
    }

    /// <summary>The error for a table that gave no rows, if it has rows of other APs.</summary>
    public InputException? OnlyStrangers() => _strangers.Min is { } stranger
        ? new(
            path,
            $"no row is of an AP in the profile; one is of {Spelling.Quote(stranger)}",
            Spelling.Suggest(stranger, _aps.Keys, "APs"))
        : null;

    /// <summary>What was passed over in the rows read so far.</summary>
    public IEnumerable<RunWarning> Warnings()
    {
        if (_hadLikelihoods)
        {
            yield return new(
                "likelihoods-lost",
                $"{path}: these paths came with angular likelihoods, which a table does not hold. "
                    + "The tracks now rest on the peaks alone, and may be worse than the first run's. "
                    + "Replay the recording itself to get the same tracks.");
        }

        string strangers = string.Join(", ", _strangers.Select(id => Spelling.Quote(id)));
        if (_strangers.Count > 0)
        {
            yield return new(
                "rows-skipped",
                $"{path}: rows of {strangers} are skipped, because the profile has no such AP.{AccentHint(_strangers)}");
        }

        using PathsCsvReader reader = Open();
        string[] ignored = [.. reader.IgnoredColumns];
        if (ignored.Length == 0)
            yield break;
        string names = string.Join(", ", ignored.Select(name => Spelling.Quote(name)));
        string cure = reader.Table.Column("range_m") < 0
            ? "If one holds a measurement, give it a name such as delay_s, range_m, azimuth_deg, elevation_deg or power_db."
            : reader.Has("delay_s") ? "Where a table has both delays and ranges, the delays count."
            : "To use the ranges, say how precise they are: add a column range_std_m, or set source.range_std_m.";
        yield return new(
            "columns-ignored",
            $"{path}: {(ignored.Length == 1 ? $"the column {names} is" : $"the columns {names} are")} ignored. {cure}");
    }

    private PathsCsvReader Open()
    {
        // Angles can be tracked without ranges of unknown precision.
        var reader = new PathsCsvReader(path);
        if (reader.HasAngles && deviations.DelayStdS is null && !reader.Has("delay_std_s") && !reader.Has("range_std_m"))
            reader.Ignore("range_m");
        return reader;
    }

    private string AccentHint(IEnumerable<string> strangers) =>
        strangers.Concat(_aps.Keys).Any(id => id.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark))
            ? " An accent is stored as a character of its own in some ids; type both alike."
        : strangers.Any(id => !Ascii.IsValid(id)) ? " If the letters look wrong, save both files as UTF-8."
        : "";

    // NumPy and pandas write the id 3 as 3.0 or 3.000e+00.
    private AccessPoint? ApOf(ReadOnlySpan<char> id) =>
        _aps.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out AccessPoint? ap) ? ap
        : int.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out int number)
            ? _aps.GetValueOrDefault(number.ToString(CultureInfo.InvariantCulture))
        : null;
}
