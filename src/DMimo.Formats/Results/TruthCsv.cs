using DMimo.Formats.Tables;

namespace DMimo.Formats.Results;

/// <summary>Where one UE really was at one time.</summary>
internal readonly record struct TruthSample(double TimeS, string Ue, Vec3 PositionM);

/// <summary>Truth as <c>time_s,ue,x_m,y_m,z_m</c>.</summary>
internal static class TruthCsv
{
    private static readonly string[] Columns = ["time_s", "ue", "x_m", "y_m", "z_m"];

    /// <summary>The samples, in the order of the file. A row without a position, as motion capture leaves in a gap, is skipped.</summary>
    public static List<TruthSample> Read(string path)
    {
        using var table = new TableReader(path, Columns);
        int[] at = [.. Columns.Select(table.Column)];
        var names = new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();
        var samples = new List<TruthSample>();
        while (table.Read())
        {
            if (!names.TryGetValue(table.Text(at[1]), out string? ue))
                names[table.Text(at[1])] = ue = table.Text(at[1]).ToString();
            if (table.OptionalNumber(at[2]) is not null || table.OptionalNumber(at[3]) is not null)
                samples.Add(new(table.Number(at[0]), ue, new(table.Number(at[2]), table.Number(at[3]), table.Number(at[4]))));
        }

        return samples.Count > 0 ? samples : throw new InputException(path, "the table has no positions", "Give a row for each UE and time.");
    }

    public static void Write(string path, IEnumerable<TruthSample> samples)
    {
        using var table = new TableWriter(path, Columns);
        foreach (TruthSample sample in samples)
            table.Number(sample.TimeS).Text(sample.Ue).Numbers(sample.PositionM, "F5").EndRow();
    }
}
