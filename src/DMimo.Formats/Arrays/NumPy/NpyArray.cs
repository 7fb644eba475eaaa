using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace DMimo.Formats.Arrays.NumPy;

/// <summary>One array in NumPy's format, versions 1 to 3: a Python dictionary as text, then the values.</summary>
internal sealed partial class NpyArray : FlatArray
{
    private const int MostHeaderBytes = 1 << 16;

    private readonly ByteSource _bytes;
    private readonly long _first;
    private readonly NumberType _type;

    private NpyArray(string path, string name, long[] shape, bool isColumnMajor, NumberType type, bool isComplex, ByteSource bytes, long first)
        : base(path, name, shape, isColumnMajor, type, isComplex) => (_bytes, _first, _type) = (bytes, first, type);

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    private protected override int ValueBytes => (IsComplex ? 2 : 1) * _type.Bytes;

    public static Variable Open(string path, string name, long length, Func<Stream> open)
    {
        string place = PlaceOf(path, name);
        using var bytes = new ByteSource(place, open);
        (string header, long first) = ReadHeader(bytes, place);
        Match order = OrderEntry().Match(header), shape = ShapeEntry().Match(header), descr = TypeEntry().Match(header);
        if (!order.Success || !shape.Success || !descr.Success)
            throw ByteSource.Damaged(place, "the header lacks the type, the order or the shape");
        if (TypeOf(descr.Groups[1].Value) is not var (type, isComplex))
            return new(path, name, descr.Groups[1].Value.Contains("|O", StringComparison.Ordinal) ? "pickled Python objects" : $"of the NumPy type {Text.Spelling.Quote(descr.Groups[1].Value.Trim('\''))}");
        long[] lengths = [.. shape.Groups[1].Value.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => long.TryParse(text.TrimEnd('L'), CultureInfo.InvariantCulture, out long value) ? value : -1)];
        var array = new NpyArray(path, name, lengths, order.Groups[1].Value == "True", type, isComplex, bytes.Fork(place), first);
        return array.Count * array.ValueBytes <= length - first
            ? array
            : throw ByteSource.Damaged(place, $"the header promises {array.ShapeText} values of {array.ValueBytes} bytes, but only {length - first} bytes follow");
    }

    internal override void Close() => _bytes.Dispose();

    private protected override (StoredNumbers Real, StoredNumbers? Imaginary) ReadValues(int axis, long start, int count, int values, int stride)
    {
        byte[] bytes = ReadBytes(_bytes, _first, ValueBytes, (axis, start, count, values, stride));
        return (new(bytes, values, _type, 0, ValueBytes), IsComplex ? new(bytes, values, _type, _type.Bytes, ValueBytes) : null);
    }

    private static (string Header, long End) ReadHeader(ByteSource bytes, string place)
    {
        Span<byte> lead = stackalloc byte[12];
        bytes.Read(0, lead);
        if (!lead.StartsWith(Magic) || lead[6] is < 1 or > 3)
            throw ByteSource.Damaged(place, "this is not version 1, 2 or 3 of NumPy's format");
        (int start, uint length) = lead[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(lead[8..])) : (12, BinaryPrimitives.ReadUInt32LittleEndian(lead[8..]));
        FileLimits.Check(place, length, MostHeaderBytes, "bytes of header");
        byte[] text = new byte[length];
        bytes.Read(start, text);
        return (Encoding.UTF8.GetString(text).Replace('"', '\''), start + length);
    }

    // A record of two like numbers is how complex integers are kept.
    private static (NumberType Type, bool IsComplex)? TypeOf(string descr)
    {
        Match pair = PairType().Match(descr), plain = PlainType().Match(pair.Success ? pair.Groups[1].Value : descr);
        if (!plain.Success)
            return null;
        char code = plain.Groups[2].Value[0];
        int bytes = int.Parse(plain.Groups[3].Value, CultureInfo.InvariantCulture);
        NumberKind kind = code switch { 'f' or 'c' => NumberKind.Float, 'i' => NumberKind.Int, _ => NumberKind.UInt };
        var type = new NumberType(kind, code == 'c' ? bytes / 2 : bytes, plain.Groups[1].Value == ">");
        return type.IsSupported && !(pair.Success && code == 'c') ? (type, pair.Success || code == 'c') : null;
    }

    [GeneratedRegex(@"'fortran_order'\s*:\s*(True|False)")]
    private static partial Regex OrderEntry();

    [GeneratedRegex(@"'shape'\s*:\s*\(([^()]*)\)")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex(@"'descr'\s*:\s*('[^']*'|\[[^:]*\])")]
    private static partial Regex TypeEntry();

    [GeneratedRegex(@"^'([<>|=]?)([fciub])([0-9]{1,2})'$")]
    private static partial Regex PlainType();

    [GeneratedRegex(@"^\[\('(?:r|re|real|i)', ('[^']*')\), \('(?:i|im|imag|q)', \1\)\]$", RegexOptions.IgnoreCase)]
    private static partial Regex PairType();
}
