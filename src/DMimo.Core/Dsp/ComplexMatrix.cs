using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>Storage for a <see cref="ComplexView"/>: each row is its real parts, then its imaginary ones, aligned to cache lines.</summary>
public sealed class ComplexMatrix
{
    private readonly float[] _storage;
    private readonly int _start;

    /// <summary>A matrix of zeros. Its memory is pinned, so keep it from call to call.</summary>
    public ComplexMatrix(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        Rows = rows;
        Columns = columns;
        RowLength = 2 * ComplexView.Pad(columns);
        _storage = GC.AllocateArray<float>(checked(rows * RowLength + ComplexView.Padding), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & 63) / sizeof(float);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The floats in a row, padding included.</summary>
    public int RowLength { get; }

    /// <summary>All rows, padding included.</summary>
    public Span<float> Floats => _storage.AsSpan(_start, Rows * RowLength);

    /// <summary>The whole matrix.</summary>
    public ComplexView View
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Span<float> floats = Floats;
            return new(floats, floats[(RowLength >> 1)..], Rows, Columns, RowLength);
        }
    }

    /// <summary>One value.</summary>
    public Complex this[int row, int column]
    {
        get => View[row, column];
        set => View.Row(row)[0, column] = value;
    }

    /// <summary>The whole matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ComplexView(ComplexMatrix matrix) => matrix.View;

    /// <summary>A matrix of one row.</summary>
    public static ComplexMatrix OfRow(ReadOnlySpan<Complex> values)
    {
        var row = new ComplexMatrix(1, values.Length);
        for (int column = 0; column < values.Length; column++)
            row[0, column] = values[column];
        return row;
    }

    /// <summary>One row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Row(int row) => View.Row(row);

    /// <summary>Some neighbouring rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Slice(int firstRow, int rows) => View.Slice(firstRow, rows);

    /// <summary>Some rows, padding included.</summary>
    public Span<float> RowFloats(int firstRow, int rows = 1) => Floats.Slice(firstRow * RowLength, rows * RowLength);

    /// <summary>Copies all values to a matrix of the same shape.</summary>
    public void CopyTo(ComplexMatrix target) => Floats.CopyTo(target.Floats);
}
