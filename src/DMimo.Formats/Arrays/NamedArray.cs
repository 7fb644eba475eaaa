using System.Numerics;
using System.Text.RegularExpressions;

namespace DMimo.Formats.Arrays;

/// <summary>
/// An array for <see cref="ArrayFile.Write"/>. Its name is a letter and then up to 30 letters, digits or underscores, as MATLAB
/// needs. Two such names with a slash between them make a field of a struct, or a dataset of a group.
/// </summary>
public sealed partial class NamedArray
{
    private NamedArray(string name, long[] shape)
    {
        if (!ValidName().IsMatch(name))
            throw new ArgumentException($"'{name}' cannot name a variable in every format.", nameof(name));
        (Name, Shape) = (name, shape);
    }

    /// <summary>Its name in the file.</summary>
    public string Name { get; }

    internal long[] Shape { get; }

    /// <summary>The values of a real array in pieces, with the last axis fastest.</summary>
    internal IEnumerable<double[]> Blocks { get; private init; } = [];

    internal Complex[]? ComplexValues { get; private init; }

    internal string[]? Texts { get; private init; }

    internal bool IsWhole { get; private init; }

    /// <summary>Real values, with the last axis fastest. Without a shape they are a vector.</summary>
    public static NamedArray Of(string name, double[] values, params long[] shape) =>
        new(name, Checked(shape, values.Length)) { Blocks = [values] };

    /// <summary>Complex values, with the last axis fastest. Without a shape they are a vector.</summary>
    public static NamedArray Of(string name, Complex[] values, params long[] shape) =>
        new(name, Checked(shape, values.Length)) { ComplexValues = values };

    /// <summary>A list of texts.</summary>
    public static NamedArray OfTexts(string name, IEnumerable<string> texts)
    {
        string[] all = [.. texts];
        return new(name, [all.Length]) { Texts = all };
    }

    /// <summary>A vector that need not fit in memory.</summary>
    /// <param name="name">Its name in the file.</param>
    /// <param name="length">The number of values in all blocks together.</param>
    /// <param name="blocks">The values in pieces. They are asked for once, while the file is written.</param>
    /// <param name="isWhole">Stores 32-bit integers, except in a MAT-file.</param>
    public static NamedArray OfBlocks(string name, long length, IEnumerable<double[]> blocks, bool isWhole = false) =>
        new(name, [length]) { Blocks = Counted(name, length, blocks), IsWhole = isWhole };

    private static long[] Checked(long[] shape, int count)
    {
        if (shape.Length == 0)
            return [count];
        if (shape.Any(length => length < 0) || shape.Aggregate(1.0, (product, length) => product * length) != count)
            throw new ArgumentException($"{count} values do not fill this shape.", nameof(shape));
        return shape;
    }

    private static IEnumerable<double[]> Counted(string name, long length, IEnumerable<double[]> blocks)
    {
        long count = 0;
        foreach (double[] block in blocks)
        {
            count += block.Length;
            if (count > length)
                break;
            yield return block;
        }

        if (count != length)
            throw new InvalidOperationException($"The blocks of '{name}' do not hold {length} values.");
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_]{0,30}(/[A-Za-z][A-Za-z0-9_]{0,30})?\z")]
    private static partial Regex ValidName();
}
