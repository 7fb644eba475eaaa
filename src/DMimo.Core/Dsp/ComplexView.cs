using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DMimo.Dsp;

/// <summary>
/// A window on single-precision complex rows with split real and imaginary parts. Every row can be read and written up to
/// <see cref="PaddedColumns"/>, which is checked once here so that the kernels need neither bounds checks nor tail loops.
/// </summary>
internal readonly ref struct ComplexView
{
    /// <summary>Rows are padded to this many floats, the widest vector.</summary>
    public const int Padding = 16;

    public readonly ref float Re;
    public readonly ref float Im;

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

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public int PaddedColumns => Pad(Columns);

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

    public static int Pad(int columns) => (columns + Padding - 1) & -Padding;

    /// <summary>A snapshot as tones by ports.</summary>
    public static ComplexView Of(Snapshot snapshot) =>
        new(snapshot.Real, snapshot.Imaginary, snapshot.Layout.ToneCount, snapshot.Layout.PortCount, snapshot.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Slice(int firstRow, int rows)
    {
        if ((ulong)(uint)firstRow + (uint)rows > (uint)Rows)
            ThrowOutside();
        return new(ref Unsafe.Add(ref Re, firstRow * Stride), ref Unsafe.Add(ref Im, firstRow * Stride), rows, Columns, Stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexView Row(int row) => Slice(row, 1);

    /// <summary>Some columns, for reading as scalars or, if the padding allows it, as vectors.</summary>
    public ComplexView ColumnSlice(int firstColumn, int columns)
    {
        if (firstColumn < 0 || columns < 0 || firstColumn + Pad(columns) > PaddedColumns)
            ThrowOutside();
        return new(ref Unsafe.Add(ref Re, firstColumn), ref Unsafe.Add(ref Im, firstColumn), Rows, columns, Stride);
    }

    public void CopyTo(ComplexView target)
    {
        for (int row = 0; row < Rows; row++)
        {
            Part(ref Re, row).CopyTo(target.Part(ref target.Re, row));
            Part(ref Im, row).CopyTo(target.Part(ref target.Im, row));
        }
    }

    private static void ThrowOutside() => throw new ArgumentOutOfRangeException(null, "The view lies outside its matrix.");

    private Span<float> Part(ref float part, int row) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref part, Offset(row, 0)), PaddedColumns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(int row, int column)
    {
        if ((uint)row >= (uint)Rows || (uint)column >= (uint)Columns)
            ThrowOutside();
        return row * Stride + column;
    }
}
