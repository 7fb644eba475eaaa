using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace DMimo.Formats.Arrays.Hdf5;

/// <summary>A dataset of numbers, or of a compound of a real and an imaginary part.</summary>
internal sealed class Hdf5Array : NumericArray
{
    private const int MostCachedChunks = 1 << 20;

    private static readonly (string Real, string Imaginary)[] PartNames = [("r", "i"), ("real", "imag"), ("re", "im"), ("real", "imaginary"), ("i", "q")];

    private readonly NativeDataset _dataset;
    private readonly Part[] _parts;
    private readonly long _fileBytes;

    private Hdf5Array(string path, string name, long[] shape, bool isMatlab, NativeDataset dataset, Part[] parts, long fileBytes)
        : base(path, name, shape, isMatlab, parts[0].Type, parts.Length == 2) => (_dataset, _parts, _fileBytes) = (dataset, parts, fileBytes);

    private protected override int ValueBytes => _dataset.Type.Size;

    private bool IsChunked => _dataset.Layout.Class == H5DataLayoutClass.Chunked;

    public static Variable Open(string path, string name, NativeDataset dataset, bool isMatlab, long fileBytes)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Hdf5Internals.IsInOtherFiles(dataset))
            return new(path, name, "a view of other files");
        if (dataset.Space.Type == H5DataspaceType.Null)
            return new(path, name, "empty");
        if (PartsOf(dataset) is not { } parts || !parts.All(part => part.Type.IsSupported && part.Offset >= 0 && part.Offset + part.Type.Bytes <= dataset.Type.Size))
            return new(path, name, dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? "text or ragged rows" : $"of an HDF5 {dataset.Type.Class} type");
        IEnumerable<long> shape = dataset.Space.Dimensions.Select(length => (long)length);
        return new Hdf5Array(path, name, [.. isMatlab ? shape.Reverse() : shape], isMatlab, dataset, parts, fileBytes);
    }

    // Whole chunks, where they fit, so that none is unpacked twice.
    public override int BlockLength(int axis, int budgetBytes)
    {
        if (!IsChunked)
            return base.BlockLength(axis, budgetBytes);
        int most = LengthWithin(axis, budgetBytes), chunk = (int)Math.Clamp(_dataset.Layout.Chunks[StoredAxis(axis)], 1, (ulong)most);
        return Math.Max(1, base.BlockLength(axis, budgetBytes) / chunk) * chunk;
    }

    internal override void Close()
    {
    }

    private protected override (StoredNumbers Real, StoredNumbers? Imaginary) ReadValues(int axis, long start, int count, int values, int stride) => Hdf5File.Guarded(Place, () =>
    {
        CheckStorage();
        LzfFilter.Shuffle.Value = Hdf5Internals.ShuffleOf(_dataset);
        ulong[] starts = new ulong[Shape.Count], lengths = [.. _dataset.Space.Dimensions];
        if (axis >= 0)
            (starts[StoredAxis(axis)], lengths[StoredAxis(axis)]) = ((ulong)start, (ulong)count);
        byte[] bytes = new byte[values * ValueBytes];
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(MostCachedChunks, FileLimits.BytesInMemory));
        _dataset.Read(access, bytes.AsSpan(), Shape.Count == 0 ? null : new HyperslabSelection(Shape.Count, starts, lengths));
        StoredNumbers[] parts = [.. _parts.Select(part => new StoredNumbers(bytes, values, part.Type, part.Offset, ValueBytes))];
        return (parts[0], parts.ElementAtOrDefault(1));
    });

    private static Part[]? PartsOf(NativeDataset dataset)
    {
        Part? PartOf(IH5DataType type, int offset, int? member) => type.Class switch
        {
            H5DataTypeClass.FloatingPoint => new(new(NumberKind.Float, type.Size, Hdf5Internals.IsBigEndian(dataset, member)), offset),
            H5DataTypeClass.FixedPoint => new(new(type.FixedPoint.IsSigned ? NumberKind.Int : NumberKind.UInt, type.Size, Hdf5Internals.IsBigEndian(dataset, member)), offset),
            H5DataTypeClass.Enumerated when type.Size == 1 => new(new(NumberKind.Int, 1), offset),
            _ => null,
        };

        if (dataset.Type.Class != H5DataTypeClass.Compound)
            return PartOf(dataset.Type, 0, null) is { } only ? [only] : null;
        CompoundMember[] members = dataset.Type.Compound.Members;
        Part? Named(string name) => Array.FindIndex(members, member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int at ? PartOf(members[at].Type, members[at].Offset, at) : null;
        return PartNames.Select(names => (Named(names.Real), Named(names.Imaginary)) is ({ } real, { } imaginary) ? new[] { real, imaginary } : null).FirstOrDefault(parts => parts is not null);
    }

    private int StoredAxis(int axis) => IsColumnMajor ? Shape.Count - 1 - axis : axis;

    // HDF5 reads whatever was never written as zeros, so a few bytes can promise any size.
    private void CheckStorage()
    {
        if (!IsChunked && Count * ValueBytes > _fileBytes)
            throw ByteSource.Damaged(Place, $"the header promises {ShapeText} values of {ValueBytes} bytes, but the file has {_fileBytes} bytes");
        double chunkBytes = IsChunked ? _dataset.Layout.Chunks.Take(Shape.Count).Aggregate((double)ValueBytes, (bytes, length) => bytes * length) : 0;
        FileLimits.CheckExpansion(Place, _fileBytes, Math.Max(chunkBytes, Count * ValueBytes));
        FileLimits.Check(Place, chunkBytes, FileLimits.BytesInMemory, "bytes in a chunk");
    }

    private sealed record Part(NumberType Type, int Offset);
}
