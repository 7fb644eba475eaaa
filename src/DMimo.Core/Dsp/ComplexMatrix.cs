using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>Storage for a <see cref="ComplexView"/>: each row is its real parts, then its imaginary ones, aligned to cache lines.</summary>
internal sealed class ComplexMatrix
{
    private readonly float[] _storage;
    private readonly int _start;

    public ComplexMatrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        RowLength = 2 * ComplexView.Pad(columns);
        _storage = GC.AllocateArray<float>(checked(rows * RowLength + ComplexView.Padding), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & 63) / sizeof(float);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The floats in a row, padding included.</summary>
    public int RowLength { get; }

    public Span<float> Floats => _storage.AsSpan(_start, Rows * RowLength);

    public ComplexView View
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Span<float> floats = Floats;
            return new(floats, floats[(RowLength >> 1)..], Rows, Columns, RowLength);
        }
    }

    public Complex this[int row, int column]
    {
        get => View[row, column];
        set => View.Row(row)[0, column] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ComplexView(ComplexMatrix matrix) => matrix.View;

    public static ComplexMatrix OfRow(ReadOnlySpan<Complex> values)
    {
        var row = new ComplexMatrix(1, values.Length);
        for (int column = 0; column < values.Length; column++)
            row[0, column] = values[column];
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Row(int row) => View.Row(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Slice(int firstRow, int rows) => View.Slice(firstRow, rows);

    public Span<float> RowFloats(int firstRow, int rows = 1) => Floats.Slice(firstRow * RowLength, rows * RowLength);

    public void CopyTo(ComplexMatrix target) => Floats.CopyTo(target.Floats);
}
