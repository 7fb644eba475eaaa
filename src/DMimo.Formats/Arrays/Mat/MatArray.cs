namespace DMimo.Formats.Arrays.Mat;

/// <summary>A numeric array of a level 5 MAT-file: all real parts, then all imaginary ones, each with a reader of its own.</summary>
internal sealed class MatArray : FlatArray
{
    private readonly ByteSource _realBytes;
    private readonly ByteSource _imaginaryBytes;
    private readonly MatTag _real;
    private readonly long _end;
    private readonly NumberType _type;
    private MatTag? _imaginary;

    private MatArray(string path, string name, long[] shape, bool isComplex, ByteSource bytes, MatTag real, long end, NumberType type, MatClass kind)
        : base(path, name, shape, isColumnMajor: true, Shown(kind, type), isComplex) => (_realBytes, _imaginaryBytes, _real, _end, _type) = (bytes.Fork(Place), bytes.Fork(Place), real, end, type);

    // The imaginary parts may be stored wider than the real ones.
    private protected override int ValueBytes => IsComplex ? (int)Math.Clamp((_end - _real.Start) / Count, 2, 16) : _type.Bytes;

    public static MatArray Open(string path, string name, long[] shape, MatClass kind, bool isComplex, ByteSource bytes, MatTag real, long end, bool isBigEndian)
    {
        var array = new MatArray(path, name, shape, isComplex, bytes, real, end, real.NumberType(isBigEndian, PlaceOf(path, name)), kind);
        array.TypeOf(real);
        return array;
    }

    internal override void Close()
    {
        _realBytes.Dispose();
        _imaginaryBytes.Dispose();
    }

    private protected override (StoredNumbers Real, StoredNumbers? Imaginary) ReadValues(int axis, long start, int count, int values, int stride)
    {
        StoredNumbers Part(ByteSource bytes, MatTag tag)
        {
            NumberType type = TypeOf(tag);
            return new(ReadBytes(bytes, tag.Start, type.Bytes, (axis, start, count, values, stride)), values, type, 0, type.Bytes);
        }

        if (IsComplex)
            _imaginary ??= MatTag.Read(_imaginaryBytes, _real.Next, _end, _type.IsBigEndian, Place);
        return (Part(_realBytes, _real), _imaginary is { } imaginary ? Part(_imaginaryBytes, imaginary) : null);
    }

    // MATLAB stores whole doubles in the narrowest integer that holds them.
    private static NumberType Shown(MatClass kind, NumberType stored) => kind switch { MatClass.Double => new(NumberKind.Float, 8), MatClass.Single => new(NumberKind.Float, 4), _ => stored };

    private NumberType TypeOf(MatTag part)
    {
        NumberType type = part.NumberType(_type.IsBigEndian, Place);
        return Count * type.Bytes == part.Bytes ? type : throw ByteSource.Damaged(Place, $"the header promises {ShapeText} values, but {part.Bytes / type.Bytes} follow");
    }
}
