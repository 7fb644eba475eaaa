using DMimo.Formats.Patterns;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Formats.Text;

namespace DMimo.Studies.Inspection;

/// <summary>Tells a table's kind by its columns: a pattern, paths, tracks or truth.</summary>
internal static class TableInspection
{
    public static Findings Of(string path) =>
        Has(path, PatternCsv.Coordinates) ? PatternInspection.OfFile(path, "pattern table", isTable: true)
        : Has(path, "time_s", "ap") ? OfPaths(path)
        : Has(path, "time_s", "track", "x_m", "cov_xx_m2") ? OfTracks(path)
        : TruthFile.FormOf(path) == TruthForm.Tum ? OfTruth(path, "truth in the TUM format")
        : TruthFile.FormOf(path) == TruthForm.Kitti ? OfKitti(path)
        : TruthCsv.HasPositions(path) ? OfTruth(path, "truth table")
        : throw new InputException(
            path,
            "this is no kind of file that dmimo reads",
            "It reads MAT, HDF5, .npy, .npz, SigMF, Touchstone, .ffs, .ffd, .qdant, CST's far-field table, TUM, EuRoC, KITTI, "
            + "Bluetooth IQ logs, and tables with the columns time_s,ap (paths), time_s,x_m,y_m,z_m (truth) "
            + $"or {string.Join(",", PatternCsv.Coordinates)} (a pattern).");

    private static bool Has(string path, params string[] columns)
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

    private static Findings OfPaths(string path)
    {
        const int MostNamed = 64;
        var findings = new Findings("paths table");
        using var table = new TableReader(path, "time_s", "ap");
        Dictionary<string, int> columns = PathsCsv.ColumnsIn(table);
        bool Has(string column) => columns[column] >= 0;
        var aps = new SortedSet<string>(FilePattern.NaturalOrder);
        (long rows, double firstS, double lastS) = (0, double.PositiveInfinity, double.NegativeInfinity);
        for (; table.Read(); rows++)
        {
            double timeS = table.NumberOrInfinity(columns["time_s"]) ?? table.Number(columns["time_s"]);
            (firstS, lastS) = (Math.Min(firstS, timeS), Math.Max(lastS, timeS));
            if (aps.Count < MostNamed)
                aps.Add(table.Text(columns["ap"]).ToString());
        }

        findings.Facts.Add(rows > 0 ? $"{rows} paths from {Findings.Number(firstS)} to {Findings.Number(lastS)} s, of the APs {string.Join(", ", aps)}" : "no rows");
        findings.Facts.Add($"read: {string.Join(", ", columns.Keys.Where(Has))}");
        string[] ignored = [.. table.ColumnNames.Where((name, index) => name.Length > 0 && !columns.ContainsValue(index))];
        if (ignored.Length > 0)
            findings.Facts.Add($"ignored: {string.Join(", ", ignored)}");
        findings.Profile.AddRange(["source:", "  plugin: paths"]);
        (string, string)[] deviations =
            [("delay_s", "delay_std_s"), ("range_m", "range_std_m"), ("theta_deg", "theta_std_deg"), ("phi_deg", "phi_std_deg")];
        foreach ((string value, string deviation) in deviations)
        {
            bool isStated = value is "delay_s" or "range_m"
                ? Has("delay_std_s") || Has("range_std_m")
                : Has(deviation);
            if (!Has(value) || isStated)
                continue;
            findings.Profile.Add($"  {deviation}: {Findings.Unknown}");
            findings.Doubts.Add($"How precise {value} is.");
        }

        return findings;
    }

    private static Findings OfTracks(string path)
    {
        var findings = new Findings("tracks table, a result");
        findings.Facts.AddRange(TracksCsv.Read(path).CountBy(row => row.Track.Label).Select(track => $"track {track.Key}: {Findings.Counted(track.Value, "row")}"));
        return findings;
    }

    private static Findings OfKitti(string path)
    {
        const string Kind = "truth as KITTI poses";
        bool hasTimes = TruthKitti.TimesFileOf(path) is not null;
        Findings findings = hasTimes ? OfTruth(path, Kind) : new($"{Kind}, for --truth");
        if (findings.Profile.Count == 0)
            findings.Profile.Add("truth:");
        if (!hasTimes)
        {
            findings.Facts.Add(Findings.Counted(TruthKitti.Read(path, rateHz: 1).Samples.Count, "pose"));
            findings.Profile.Add($"  rate_hz: {Findings.Unknown}");
            findings.Doubts.Add("The poses a second, since there is no times.txt beside the file.");
        }

        findings.Profile.Add("  fit: [rigid]");
        findings.Doubts.Add("Where the camera's frame lies in the site. The fit finds it; rotation_deg and translation_m state it.");
        return findings;
    }

    private static Findings OfTruth(string path, string kind)
    {
        var findings = new Findings($"{kind}, for --truth");
        TruthFile truth = TruthFile.Read(path);
        findings.Facts.AddRange(truth.Samples.GroupBy(sample => sample.Ue).Select(ue =>
            $"UE {ue.Key}: {Findings.Counted(ue.Count(), "position")} from {Findings.Number(ue.Min(sample => sample.TimeS))} to {Findings.Number(ue.Max(sample => sample.TimeS))} s, "
            + string.Join(", ", "xyz".Select((name, axis) => $"{name} {Findings.Range(ue.Select(sample => sample.PositionM[axis]))} m"))));
        if (truth.EpochS > 0)
        {
            DateTimeOffset epoch = DateTimeOffset.UnixEpoch.AddSeconds(truth.EpochS);
            findings.Facts.Add(FormattableString.Invariant(
                $"The times are Unix times, here counted from {truth.EpochS:F0} s, which is {epoch:yyyy-MM-dd HH:mm:ss} UTC."));
        }

        if (truth.Origin is { } origin)
            findings.Facts.Add(FormattableString.Invariant($"The times are dates, from {origin:yyyy-MM-dd HH:mm:ss.FFFFFFzzz}."));
        if (truth.Origin is not null || truth.EpochS > 0 || truth.Samples.Exists(sample => sample.TimeS > 1e8))
        {
            findings.Profile.AddRange(["truth:", $"  start: {Findings.Unknown}"]);
            findings.Doubts.Add("The date and time of the recording's first snapshot. With fit: [time] in its place, the run finds the offset.");
        }

        return findings;
    }
}
