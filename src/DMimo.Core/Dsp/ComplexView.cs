using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>A window on single-precision complex rows with split real and imaginary parts. Every row can be read and written up to</summary>
/// <see cref="Pad"/> of its columns, so that kernels need no loop for a tail.
public readonly ref struct ComplexView
{
    /// <summary>Rows are padded to this many floats, the widest vector.</summary>
    public const int Padding = 16;

    internal readonly ref float Re;
    internal readonly ref float Im;

    /// <summary>A view of the given parts, whose rows start <paramref name="stride"/> floats apart.</summary>
    public ComplexView(Span<float> real, Span<float> imaginary, int rows, int columns, int stride)
        : this(ref MemoryMarshal.GetReference(real), ref MemoryMarshal.GetReference(imaginary), rows, columns, stride)
    {
        if (rows < 0 || columns < 0 || stride < 0 || (long)(rows - 1) * stride + Pad(columns) > Math.Min(real.Length, imaginary.Length))
            ThrowOutside();
    }

    private ComplexView(ref float real, ref float imaginary, int rows, int columns, int stride)
    {
        Re = ref real;
        Im = ref imaginary;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns, without the padding.</summary>
    public int Columns { get; }

    internal int Stride { get; }

    internal int PaddedColumns => Pad(Columns);

    /// <summary>One value.</summary>
    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int at = Offset(row, column);
            return new(Unsafe.Add(ref Re, at), Unsafe.Add(ref Im, at));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            int at = Offset(row, column);
            Unsafe.Add(ref Re, at) = (float)value.Real;
            Unsafe.Add(ref Im, at) = (float)value.Imaginary;
        }
    }

    /// <summary>A number of columns, rounded up to whole vectors of any processor.</summary>
    public static int Pad(int columns) => (columns + Padding - 1) & -Padding;

    /// <summary>A snapshot, with a row for each tone and a column for each port.</summary>
    public static ComplexView Of(Snapshot snapshot) =>
        new(snapshot.Real, snapshot.Imaginary, snapshot.Layout.ToneCount, snapshot.Layout.PortCount, snapshot.Stride);

    /// <summary>Some neighbouring rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Slice(int firstRow, int rows)
    {
        if ((ulong)(uint)firstRow + (uint)rows > (uint)Rows)
            ThrowOutside();
        return new(ref Unsafe.Add(ref Re, firstRow * Stride), ref Unsafe.Add(ref Im, firstRow * Stride), rows, Columns, Stride);
    }

    /// <summary>One row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Row(int row) => Slice(row, 1);

    /// <summary>Some columns, for reading as scalars or, if the padding allows it, as vectors.</summary>
    public ComplexView ColumnSlice(int firstColumn, int columns)
    {
        if (firstColumn < 0 || columns < 0 || firstColumn + Pad(columns) > PaddedColumns)
            ThrowOutside();
        return new(ref Unsafe.Add(ref Re, firstColumn), ref Unsafe.Add(ref Im, firstColumn), Rows, columns, Stride);
    }

    /// <summary>The real parts of a row, padding included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Real(int row) => Part(ref Re, row);

    /// <summary>The imaginary parts of a row, padding included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Imaginary(int row) => Part(ref Im, row);

    /// <summary>Copies all values to a view of the same shape.</summary>
    public void CopyTo(ComplexView target)
    {
        for (int row = 0; row < Rows; row++)
        {
            Part(ref Re, row).CopyTo(target.Part(ref target.Re, row));
            Part(ref Im, row).CopyTo(target.Part(ref target.Im, row));
        }
    }

    private static void ThrowOutside() => throw new ArgumentOutOfRangeException(null, "The view lies outside its matrix.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Part(ref float part, int row) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref part, Offset(row, 0)), PaddedColumns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(int row, int column)
    {
        if ((uint)row >= (uint)Rows || (uint)column >= (uint)Columns)
            ThrowOutside();
        return row * Stride + column;
    }
}
