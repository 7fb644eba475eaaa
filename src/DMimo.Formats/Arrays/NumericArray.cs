namespace DMimo.Formats.Arrays;

/// <summary>An array of numbers in a file, read a block at a time while the file is open.</summary>
public abstract class NumericArray : Variable
{
    private const int UsualBlockBytes = 1 << 22;

    private protected NumericArray(string path, string name, long[] shape, bool isColumnMajor, NumberType type, bool isComplex)
        : base(path, name, isComplex ? $"complex {type}" : type.ToString())
    {
        FileLimits.Check(Place, shape.Length, FileLimits.Dimensions, "dimensions");
        (Shape, IsColumnMajor, IsComplex) = (shape, isColumnMajor, isComplex);
        Count = shape.Aggregate(1.0, (count, length) => count * length);
        if (shape.Any(length => length < 0) || !(Count < 1L << 53))
            throw new InputException(Place, $"the shape {ShapeText} is impossible", "The file is damaged; save or copy it again.");
    }

    /// <summary>The shape as the program that wrote it shows it.</summary>
    public IReadOnlyList<long> Shape { get; }

    /// <summary>The shape for a message, such as "8 × 16".</summary>
    public string ShapeText => Shape.Count > 0 ? string.Join(" × ", Shape) : "1";

    /// <summary>Whether the first axis is the fastest in the file, as in MATLAB.</summary>
    internal bool IsColumnMajor { get; }

    /// <summary>Whether it has imaginary parts.</summary>
    public bool IsComplex { get; }

    /// <summary>The number of values; a double, because a damaged shape overflows an integer.</summary>
    public double Count { get; }

    /// <summary>Whether at most one axis is longer than 1.</summary>
    public bool IsVector => Shape.Count(length => length != 1) <= 1;

    /// <summary>The most bytes that one value takes in memory.</summary>
    private protected abstract int ValueBytes { get; }

    /// <summary>The indices from <paramref name="start"/> along one axis, and all of every other. Axis −1 gives the whole array.</summary>
    public ArrayBlock Read(int axis = -1, long start = 0, int count = 1)
    {
        if (axis >= 0 && (start < 0 || count < 1 || start + count > Shape[axis]) && Count > 0)
            throw new ArgumentOutOfRangeException(nameof(start), "The block lies outside the array.");
        long[] lengths = [.. Shape.Select((length, i) => i == axis ? count : length)];
        if (Count == 0)
            throw new InputException(Place, "the array is empty", "Name one that holds the data.");
        FileLimits.Check(Place, lengths.Aggregate((double)ValueBytes, (bytes, length) => bytes * length), FileLimits.BytesInMemory, "bytes to hold at once");
        int[] strides = new int[lengths.Length];
        int values = 1;
        foreach (int i in IsColumnMajor ? Enumerable.Range(0, lengths.Length) : Enumerable.Range(0, lengths.Length).Reverse())
            (strides[i], values) = (values, values * (int)lengths[i]);
        (StoredNumbers real, StoredNumbers? imaginary) = ReadValues(axis, start, count, values, axis < 0 ? values : strides[axis]);
        return new(real, imaginary, [.. lengths.Select(length => (int)length)], strides);
    }

    /// <summary>Every value of a real array, in the order of the file.</summary>
    public double[] ReadVector()
    {
        if (IsComplex || !IsVector)
            throw new InputException(Place, $"this is {Description} of shape {ShapeText}, not a list of real numbers", "Name a vector.");
        FileLimits.Check(Place, Count, FileLimits.ValuesInMemory, "values");
        StoredNumbers stored = Read().Real;
        double[] values = new double[(int)Count];
        stored.Gather<double>(0, [.. Enumerable.Range(0, values.Length)], values);
        return values;
    }

    /// <summary>How many indices along an axis to read at once: few where they follow each other in the file, else as many as the budget holds.</summary>
    public virtual int BlockLength(int axis, int budgetBytes)
    {
        bool isSlowest = (IsColumnMajor ? Shape.Skip(axis + 1) : Shape.Take(axis)).All(length => length == 1);
        return LengthWithin(axis, isSlowest ? Math.Min(budgetBytes, UsualBlockBytes) : budgetBytes);
    }

    /// <summary>Lets go of whatever it opened in order to read.</summary>
    internal abstract void Close();

    private protected int LengthWithin(int axis, int bytes) => (int)Math.Clamp(bytes / (Count / Shape[axis] * ValueBytes), 1, Shape[axis]);

    /// <param name="axis">The axis that is cut, or −1.</param>
    /// <param name="start">The first index along it.</param>
    /// <param name="count">The number of indices.</param>
    /// <param name="values">The number of values in the block.</param>
    /// <param name="stride">The number of values between neighbours along the axis.</param>
    private protected abstract (StoredNumbers Real, StoredNumbers? Imaginary) ReadValues(int axis, long start, int count, int values, int stride);
}
