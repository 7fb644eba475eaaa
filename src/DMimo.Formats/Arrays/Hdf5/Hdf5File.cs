using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace DMimo.Formats.Arrays.Hdf5;

/// <summary>An HDF5 file, or a MAT-file of version 7.3, which is one with reversed axes and with references for its cells.</summary>
internal sealed class Hdf5File : ArrayFile
{
    private readonly FileStream _stream;
    private readonly bool _isMatlab;
    private NativeFile? _file;

    static Hdf5File() => H5Filter.Register(new LzfFilter());

    public Hdf5File(string path, bool isMatlab)
        : base(path) => (_stream, _isMatlab) = (InputFile.Open(path), isMatlab);

    internal override string Format => _isMatlab ? "MAT v7.3" : "HDF5";

    /// <summary>PureHDF meets a damaged file with any kind of exception.</summary>
    public static T Guarded<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            string reason = error.GetBaseException().Message.Split(". ")[0].TrimEnd('.').ReplaceLineEndings(" ");
            throw reason.Contains("find filter", StringComparison.Ordinal)
                ? new InputException(place, $"the compression is not supported ({reason})", "Save it with gzip, lzf or none; h5repack -f GZIP=1 converts a file.")
                : ByteSource.Damaged(place, $"the HDF5 structure cannot be read ({reason})");
        }
    }

    private protected override void Close()
    {
        _file?.Dispose();
        _stream.Dispose();
    }

    private protected override IEnumerable<Variable> Variables(Func<string, bool> enters) => Guarded(Path, () =>
    {
        _file ??= H5File.Open(_stream, leaveOpen: true);
        return Members(_file, "", enters, 0).ToList();
    });

    private static string? MatlabClass(IH5Object item) => item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : null;

    private IEnumerable<Variable> Members(IH5Group group, string name, Func<string, bool> enters, int depth) => group.Children()
        .Where(child => !(_isMatlab && child.Name.StartsWith('#')))
        .SelectMany(child => Visit(child, name.Length == 0 ? child.Name : $"{name}{(_isMatlab ? '.' : '/')}{child.Name}", name, enters, depth));

    private IEnumerable<Variable> Visit(IH5Object item, string name, string parent, Func<string, bool> enters, int depth)
    {
        FileLimits.Check(Path, depth, FileLimits.Nesting, "levels of groups, or links that form a loop");
        string? matlabClass = _isMatlab ? MatlabClass(item) : null;
        return item switch
        {
            _ when _isMatlab && item.AttributeExists("MATLAB_sparse") => [new(Path, name, "a sparse matrix")],
            _ when _isMatlab && item.AttributeExists("MATLAB_empty") => [new(Path, name, "empty")],
            _ when _isMatlab && item.AttributeExists("MATLAB_object_decode") => [new(Path, name, "a MATLAB object")],
            _ when matlabClass == "char" => [new(Path, name, "text")],
            IH5Group group => enters(name) ? Members(group, name, enters, depth + 1) : [],
            NativeDataset { Type.Class: H5DataTypeClass.Reference } cells when _isMatlab =>
                Referenced(cells, index => matlabClass == "cell" ? $"{name}{{{index}}}" : $"{parent}({index}).{item.Name}", enters, depth),
            NativeDataset dataset => enters(name) ? [Hdf5Array.Open(Path, name, dataset, _isMatlab, _stream.Length)] : [],
            _ => [new(Path, name, item is IH5UnresolvedLink ? "a link that leads nowhere in this file" : "a named type")],
        };
    }

    private IEnumerable<Variable> Referenced(NativeDataset references, Func<int, string> nameOf, Func<string, bool> enters, int depth)
    {
        FileLimits.Check(Path, references.Space.Dimensions.Aggregate(1.0, (count, length) => count * length), FileLimits.Variables, "elements in a struct or cell array");
        return references.Read<NativeObjectReference1[]>().Select((reference, index) => (Reference: reference, Name: nameOf(index + 1)))
            .Where(member => enters(member.Name)).SelectMany(member => Visit(_file!.Get(member.Reference), member.Name, member.Name, enters, depth + 1));
    }
}
