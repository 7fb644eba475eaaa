namespace DMimo.Plugins.Paths;

/// <summary>Collects the rows with impossible values, and at the end tells glitches from a column that is wrong.</summary>
internal sealed class WildRows(string path)
{
    private const int MostLinesNamed = 10;

    // Fewer rows of one AP may all be glitches.
    private const int LeastRowsOfAp = 10;

    private readonly Dictionary<RowFault, List<(int Line, int Ap)>> _faulty = [];
    private readonly Dictionary<int, long> _rowsOfAp = [];

    public void Count(Row row) => _rowsOfAp[row.Ap.Index] = _rowsOfAp.GetValueOrDefault(row.Ap.Index) + 1;

    public void Add(RowFault fault, int line, AccessPoint ap)
    {
        if (!_faulty.TryGetValue(fault, out List<(int, int)>? rows))
            _faulty[fault] = rows = [];
        rows.Add((line, ap.Index));
    }

    /// <summary>Whether so many rows are more than glitches: too many of the table, or nearly all of one AP.</summary>
    public bool AreMany(IReadOnlyCollection<int> apOfEachRow, double mostShare)
    {
        const double NearlyAll = 0.9;
        long rows = _rowsOfAp.Values.Sum();
        return apOfEachRow.Count == rows || apOfEachRow.Count > Math.Max(1, mostShare * rows)
            || apOfEachRow.CountBy(ap => ap).Any(ap => ap.Value >= Math.Max(LeastRowsOfAp, NearlyAll * _rowsOfAp[ap.Key]));
    }

    /// <summary>The lines to leave out, each kind with a warning.</summary>
    /// <exception cref="InputException">A column is wrong.</exception>
    public HashSet<int> Finish(WarningHandler warn)
    {
        var leftOut = new HashSet<int>();
        var warnings = new List<string>();
        foreach ((RowFault fault, List<(int Line, int Ap)> rows) in _faulty)
        {
            int[] lines = [.. rows.Select(row => row.Line).Order()];
            if (!AreMany([.. rows.Select(row => row.Ap)], fault.MostShare))
            {
                leftOut.UnionWith(lines);
                string cure = lines.Length > 1 && fault is { Cure: not null, MostShare: RowFault.Rare }
                    ? $" If they are no glitches: {fault.Cure}" : "";
                warnings.Add($"{path}, line {lines[0]}: {fault.Problem}. That row is left out{Others(lines)}.{cure}");
            }
            else if (fault.Cure is not null)
            {
                throw new InputException($"{path}, line {lines[0]}", fault.Problem, fault.Cure);
            }
        }

        warnings.ForEach(warning => warn("rows-skipped", warning));
        return leftOut;
    }

    private static string Others(int[] lines) => lines.Length switch
    {
        1 => "",
        2 => $", and so is line {lines[1]}",
        <= MostLinesNamed => $", and so are lines {string.Join(", ", lines[1..])}",
        _ => $", and so are lines {string.Join(", ", lines[1..MostLinesNamed])} and {lines.Length - MostLinesNamed} more",
    };
}
