namespace DMimo.Reporting;

/// <summary>Turns records into the arrays that layers take.</summary>
internal static class Columns
{
    public static double[] Column<T>(this IReadOnlyList<T> items, Func<T, double> value)
    {
        double[] column = new double[items.Count];
        for (int i = 0; i < column.Length; i++)
            column[i] = value(items[i]);
        return column;
    }

    /// <summary>Several lines as one, with a gap after each.</summary>
    public static double[] Joined<T>(this IEnumerable<T[]> lines, Func<T, double> value)
    {
        List<double> column = [];
        foreach (T[] line in lines)
        {
            column.AddRange(line.Column(value));
            column.Add(double.NaN);
        }

        return [.. column];
    }

    public static bool HasAny(this double[] values) => Array.Exists(values, double.IsFinite);

    /// <summary>A quantile of the finite values, or NaN if there are none.</summary>
    public static double Quantile(this double[] values, double share)
    {
        double[] sorted = Array.FindAll(values, double.IsFinite);
        Array.Sort(sorted);
        double place = share * (sorted.Length - 1);
        return sorted.Length == 0 ? double.NaN : double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }
}
