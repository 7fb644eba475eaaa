using DMimo.Formats.Tables;
using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

/// <summary>Where one UE really was at one time.</summary>
internal readonly record struct TruthSample(double TimeS, string Ue, Vec3 PositionM);

/// <summary>Truth as <c>time_s,ue,x_m,y_m,z_m</c>. The times may be dates, and a single UE needs no column.</summary>
internal static class TruthCsv
{
    private static readonly string[] Columns = ["time_s", "ue", "x_m", "y_m", "z_m"];
    private static readonly string[] TimeColumns = ["time_s", "time", "timestamp", "datetime", "date_time", "date"];

    public static List<TruthSample> Read(string path) => ReadFile(path).Samples;

    /// <summary>A row without a position, as motion capture leaves in a gap, is skipped.</summary>
    public static TruthFile ReadFile(string path)
    {
        using var table = new TableReader(path, Columns[2..]);
        int[] at = [.. Columns.Select(table.Column)];
        int time = TimeColumns.Select(table.Column).FirstOrDefault(column => column >= 0, -1), day = time == table.Column("date") ? -1 : table.Column("date");
        if (time < 0)
            throw table.MissingColumn(Columns[0], $"The header needs the columns {string.Join(",", Columns)}.");
        var names = new Dictionary<string, string> { [""] = TruthFile.OnlyUe }.GetAlternateLookup<ReadOnlySpan<char>>();
        var samples = new List<TruthSample>();
        DateTimeOffset? first = null;
        DateTimeOffset Date() => Dates.Parse(day < 0 ? table.Text(time) : $"{table.Text(day)} {table.Text(time)}", table.Error);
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
                : time == at[0] ? table.Number(time)
                : throw table.Error($"the column '{table.ColumnNames[time]}' holds numbers, but its name has no unit", "Name it time_s, time_ms, time_us or time_ns.");
            samples.Add(new(timeS, ue, new(table.Number(at[2]), table.Number(at[3]), table.Number(at[4]))));
        }

        if (samples.Count == 0)
            throw new InputException(path, "the table has no positions", "Give a row for each UE and time.");
        if (at[1] < 0 && samples.Distinct().DistinctBy(sample => sample.TimeS).Count() < 0.9 * samples.Distinct().Count())
            throw table.MissingColumn("ue", "Many times have several positions, so add it, or give the times more digits.");
        double earliestS = first is null ? 0 : samples.Min(sample => sample.TimeS);
        return first is null ? new(samples) : new([.. samples.Select(sample => sample with { TimeS = Math.Round(sample.TimeS - earliestS, 7) })], first.Value.AddSeconds(earliestS));
    }

    public static void Write(string path, IEnumerable<TruthSample> samples)
    {
        using var table = new TableWriter(path, Columns);
        foreach (TruthSample sample in samples)
            table.Number(sample.TimeS).Text(sample.Ue).Numbers(sample.PositionM, "F5").EndRow();
    }
}
