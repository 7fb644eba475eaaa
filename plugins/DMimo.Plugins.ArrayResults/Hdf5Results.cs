using PureHDF;
using PureHDF.Selections;

namespace DMimo.Plugins.ArrayResults;

/// <summary>A group for each table, with a dataset for each column.</summary>
internal static class Hdf5Results
{
    public static void Write(string path, string[] apIds, IReadOnlyList<ColumnTable> tables)
    {
        var file = new H5File { ["ap_ids"] = apIds, Attributes = { ["format_version"] = ArrayResultSink.FormatVersion } };
        var fills = new List<Action<H5NativeWriter>>();
        foreach (ColumnTable table in tables)
        {
            var group = new H5Group();
            file[table.Name] = group;
            foreach ((int column, string name) in table.Columns.Index())
                group[name] = table.IsWhole(column) ? Dataset(table, column, value => (int)value, fills) : Dataset(table, column, value => value, fills);
        }

        using H5NativeWriter writer = file.BeginWrite(path, new(PreferCompactDatasetLayout: false));
        fills.ForEach(fill => fill(writer));
    }

    private static H5Dataset<T[]> Dataset<T>(ColumnTable table, int column, Converter<double, T> convert, List<Action<H5NativeWriter>> fills)
    {
        var dataset = new H5Dataset<T[]>([(ulong)table.Rows]);
        fills.Add(writer =>
        {
            ulong first = 0;
            foreach (double[] block in table.Blocks(column))
            {
                writer.Write(dataset, Array.ConvertAll(block, convert), fileSelection: new HyperslabSelection(first, (ulong)block.Length));
                first += (ulong)block.Length;
            }
        });
        return dataset;
    }
}
