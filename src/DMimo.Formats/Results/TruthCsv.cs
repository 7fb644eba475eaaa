using DMimo.Formats.Tables;
using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

/// <summary>Where one UE really was at one time.</summary>
internal readonly record struct TruthSample(double TimeS, string Ue, Vec3 PositionM);

/// <summary>
/// Truth as <c>time_s,ue,x_m,y_m,z_m</c>. The times may be dates, and a single UE needs no column. EuRoC has other names.
/// </summary>
internal static class TruthCsv
{
    private static readonly string[] Columns = ["time_s", "ue", "x_m", "y_m", "z_m"];
    private static readonly string[] TimeColumns = ["time_s", "time", "timestamp", "datetime", "date_time", "date"];
    private static readonly string[] EurocPosition = ["p_rs_r_x_m", "p_rs_r_y_m", "p_rs_r_z_m"];

    public static List<TruthSample> Read(string path)
    {
        TruthFile file = ReadFile(path);
        return [.. file.Samples.Select(sample => sample with { TimeS = file.EpochS + sample.TimeS })];
    }

    /// <summary>Whether the file has a header that names a position.</summary>
    public static bool HasPositions(string path) => Has(path, Columns[2..]) || Has(path, EurocPosition);

    /// <summary>Whether a header names so many columns, among them a position and a time of known unit.</summary>
    public static bool HasFullHeader(string path, int columns)
    {
        if (!HasPositions(path))
            return false;
        using var table = new TableReader(path, PositionColumns(path));
        return table.ColumnNames.Count(name => name.Length > 0) == columns && StampColumn(table).Column >= 0;
    }

    /// <summary>A row without a position, as motion capture leaves in a gap, is skipped.</summary>
    public static TruthFile ReadFile(string path)
    {
        string[] position = PositionColumns(path);
        using var table = new TableReader(path, position);
        int[] at = [.. Columns[..2].Concat(position).Select(table.Column)];
        int time = TimeColumns.Select(table.Column).FirstOrDefault(column => column >= 0, -1), day = time == table.Column("date") ? -1 : table.Column("date");

        // Asked for last and by its own name, so that the table does not convert it and lose digits.
        (int stamp, double? perSecond) = StampColumn(table);
        var stamps = new TruthStamps();
        if (time < 0 && stamp < 0)
            throw table.MissingColumn(Columns[0], $"The header needs the columns {string.Join(",", Columns)}.");
        var names = new Dictionary<string, string> { [""] = TruthFile.OnlyUe }.GetAlternateLookup<ReadOnlySpan<char>>();
        var samples = new List<TruthSample>();
        DateTimeOffset? first = null;
        DateTimeOffset Date() => Dates.Parse(day < 0 ? table.Text(time) : $"{table.Text(day)} {table.Text(time)}", table.Error);
        double Seconds()
        {
            // EuRoC's stamps are whole nanoseconds, whether or not its header says so. Others have converted them to seconds.
            double number = table.Number(stamp);
            perSecond ??= table.Text(stamp).Contains('.') && number < TruthStamps.MostUnixS ? 1 : TruthStamps.NanosecondsPerS;
            return stamps.Seconds(table.Text(stamp), number, perSecond.Value);
        }

        while (table.Read())
        {
            if (table.OptionalNumber(at[2]) is null && table.OptionalNumber(at[3]) is null)
                continue;
            if (at[1] >= 0 && table.Text(at[1]).IsEmpty && names.Dictionary.Count > 1)
                throw table.Error("'ue' has no value", "Fill in the UE's name, or remove the row.");
            if (!names.TryGetValue(table.Text(at[1]), out string? ue))
                names[table.Text(at[1])] = ue = table.Text(at[1]).ToString();
            if (samples.Count == 0 && Dates.LooksLike(table.Text(time)))
                first = Date();
            double timeS = first is { } origin ? (Date() - origin).TotalSeconds
                : stamp >= 0 ? Seconds()
                : throw table.Error($"the column '{table.ColumnNames[time]}' holds numbers, but its name has no unit", "Name it time_s, time_ms, time_us or time_ns.");
            samples.Add(new(timeS, ue, new(table.Number(at[2]), table.Number(at[3]), table.Number(at[4]))));
        }

        if (samples.Count == 0)
            throw new InputException(path, "the table has no positions", "Give a row for each UE and time.");
        if (at[1] < 0 && samples.Distinct().DistinctBy(sample => sample.TimeS).Count() < 0.9 * samples.Distinct().Count())
            throw table.MissingColumn("ue", "Many times have several positions, so add it, or give the times more digits.");
        double earliestS = first is null ? 0 : samples.Min(sample => sample.TimeS);
        return first is null
            ? new(samples) { EpochS = stamps.EpochS }
            : new(
                [.. samples.Select(sample => sample with { TimeS = Math.Round(sample.TimeS - earliestS, 7) })],
                first.Value.AddSeconds(earliestS));
    }

    public static void Write(string path, IEnumerable<TruthSample> samples)
    {
        using var table = new TableWriter(path, Columns);
        foreach (TruthSample sample in samples)
            table.Number(sample.TimeS).Text(sample.Ue).Numbers(sample.PositionM, "F5").EndRow();
    }

    private static string[] PositionColumns(string path) =>
        !Has(path, Columns[2..]) && Has(path, EurocPosition) ? EurocPosition : Columns[2..];

    private static bool Has(string path, string[] columns)
    {
        try
        {
            using var table = new TableReader(path, columns);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // The column of numeric times, or −1. Only EuRoC's may lack a unit.
    private static (int Column, double? PerSecond) StampColumn(TableReader table)
    {
        string? name = Units.Find(Columns[0], table.ColumnNames.Contains)?.Name
            ?? table.ColumnNames.FirstOrDefault(name => TruthStamps.PerSecond(name) is not null);
        return name is not null ? (table.Column(name), TruthStamps.PerSecond(name))
            : (table.Column(EurocPosition[0]) >= 0 ? table.Column("timestamp") : -1, null);
    }
}
