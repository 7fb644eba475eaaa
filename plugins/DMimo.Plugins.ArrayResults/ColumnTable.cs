using System.Runtime.InteropServices;
using DMimo.Formats.Arrays;
using DMimo.Formats.Tables;

namespace DMimo.Plugins.ArrayResults;

/// <summary>A result table by columns, kept in a scratch file because a long run's paths do not fit in memory. An empty cell is NaN.</summary>
internal sealed class ColumnTable : IDisposable
{
    private const int BlockRows = 1 << 14;

    private readonly FileStream _scratch;

    public ColumnTable(string csvPath, Dictionary<string, int> apIndices)
    {
        using var table = new TableReader(csvPath, "time_s");
        (Name, Columns) = (Path.GetFileNameWithoutExtension(csvPath), table.ColumnNames);
        _scratch = new(csvPath + ".columns", FileMode.Create, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        double[] block = new double[Columns.Count * BlockRows];
        for (int ap = table.Column("ap"); table.Read();)
        {
            for (int column = 0; column < Columns.Count; column++)
                block[column * BlockRows + Rows % BlockRows] = column == ap ? apIndices.GetAlternateLookup<ReadOnlySpan<char>>()[table.Text(ap)] : table.OptionalNumber(column) ?? double.NaN;
            if (++Rows % BlockRows == 0)
                _scratch.Write(MemoryMarshal.AsBytes(block.AsSpan()));
        }

        _scratch.Write(MemoryMarshal.AsBytes(block.AsSpan()));
    }

    public string Name { get; }

    public IReadOnlyList<string> Columns { get; }

    public long Rows { get; }

    /// <summary>A vector for each column, under the table's name. Labels and indices are whole numbers.</summary>
    public IEnumerable<NamedArray> Arrays() =>
        Columns.Select((name, column) => NamedArray.OfBlocks($"{Name}/{name}", Rows, Blocks(column), isWhole: name is "ap" or "track"));

    /// <summary>A column's values, a block at a time.</summary>
    public IEnumerable<double[]> Blocks(int column)
    {
        for (long first = 0; first < Rows; first += BlockRows)
        {
            double[] values = new double[Math.Min(BlockRows, Rows - first)];
            _scratch.Position = sizeof(double) * (first * Columns.Count + (long)column * BlockRows);
            _scratch.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            yield return values;
        }
    }

    public void Dispose() => _scratch.Dispose();
}
