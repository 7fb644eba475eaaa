using DMimo.Formats.Text;

namespace DMimo.Formats.Arrays;

/// <summary>The names that a profile gives to an array's axes. Axes of one name count as one, the last of them fastest.</summary>
public sealed class AxisMap
{
    /// <summary>The axis of length 2 that holds a real and an imaginary part.</summary>
    public const string RealImaginary = "re_im";

    private readonly NumericArray _array;
    private readonly string[] _names;

    /// <summary>Names the axes of an array, or says why the names do not fit it.</summary>
    /// <param name="array">The array.</param>
    /// <param name="names">In the order of its shape. Axes of length 1 may be left out, and MATLAB's dropped last ones named.</param>
    public AxisMap(NumericArray array, IReadOnlyList<string> names)
    {
        _array = array;
        IReadOnlyList<long> shape = array.Shape;
        if (!Fits(array, names.Count))
            throw new InputException(array.Place, $"its shape is {array.ShapeText}, but axes has {names.Count} names: [{string.Join(", ", names)}]", "Name every axis, in the order of that shape.");
        int next = 0;
        _names = [.. shape.Select(length => names.Count >= shape.Count || length != 1 ? names[next++] : "")];
        if (Has(RealImaginary) && (array.IsComplex || Length(RealImaginary) != 2))
            throw new InputException(array.Place, array.IsComplex ? $"the array is complex already, yet has the axis {RealImaginary}" : $"the axis {RealImaginary} has the length {Length(RealImaginary)}, not 2", OrderCure);
    }

    /// <summary>The cure for an axis of the wrong length, which shows how the names fell on the shape.</summary>
    public string OrderCure => $"Check the order of axes, which now gives {string.Join(", ", _names.Zip(_array.Shape, (name, length) => $"{name} {length}").Where(axis => axis[0] != ' '))}.";

    /// <summary>Whether so many names can be those of the array's axes.</summary>
    public static bool Fits(NumericArray array, int names) =>
        names == array.Shape.Count || names == array.Shape.Count(length => length != 1) || (names > array.Shape.Count && array.IsColumnMajor);

    /// <summary>Names in lower case, after checking that each is known.</summary>
    public static string[] Check(IEnumerable<string> names, IReadOnlyCollection<string> known, Func<string, string, InputException> error)
    {
        string[] plain = [.. names.Select(name => name.ToLowerInvariant().Replace('-', '_'))];
        return plain.FirstOrDefault(name => !known.Contains(name)) switch
        {
            null => plain,
            "?" => throw error("an axis is still '?'", $"Replace it with one of: {string.Join(", ", known)}."),
            var name => throw error($"{Spelling.Quote(name)} is no axis", Spelling.Suggest(name, known, "axes")),
        };
    }

    /// <summary>Whether the array has an axis of this name.</summary>
    public bool Has(string name) => _names.Contains(name);

    /// <summary>The place of an axis in the shape, or −1.</summary>
    public int IndexOf(string name) => Array.IndexOf(_names, name);

    /// <summary>The length of an axis; 1 for one that the array lacks.</summary>
    public long Length(string name) => _array.Shape.Where((_, axis) => _names[axis] == name).Aggregate(1L, (product, length) => product * length);

    /// <summary>Where an index along a named axis lies in a block. An axis that the array lacks has the same values at every index.</summary>
    public int Offset(ArrayBlock block, string name, long index)
    {
        int offset = 0;
        for (int axis = _names.Length - 1; axis >= 0; axis--)
        {
            if (_names[axis] == name)
                (offset, index) = (offset + (int)(index % _array.Shape[axis]) * block.Strides[axis], index / _array.Shape[axis]);
        }

        return offset;
    }

    /// <summary>The <see cref="Offset"/> of each index.</summary>
    public int[] Offsets(ArrayBlock block, string name, IEnumerable<int> indices) => [.. indices.Select(index => Offset(block, name, index))];
}
