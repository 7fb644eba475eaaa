using DMimo.Formats.Arrays.Hdf5;
using DMimo.Formats.Arrays.Mat;
using DMimo.Formats.Arrays.NumPy;
using DMimo.Formats.Text;

namespace DMimo.Formats.Arrays;

/// <summary>A file of named arrays: MAT, HDF5, .npy or .npz, told apart by content. For one thread at a time.</summary>
public abstract class ArrayFile : IDisposable
{
    private readonly List<NumericArray> _arrays = [];

    private protected ArrayFile(string path) => Path = path;

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The format and its version, for people.</summary>
    internal abstract string Format { get; }

    /// <summary>Opens a file to read.</summary>
    /// <exception cref="InputException">It is missing, damaged or of another kind.</exception>
    public static ArrayFile Open(string path) =>
        TryOpen(path) ?? throw new InputException(
            path,
            "this is not a MAT, HDF5, .npy or .npz file",
            "Run dmimo inspect on it. In MATLAB or Octave, save with -v7 or -v7.3.");

    /// <summary>Makes a file, or replaces it. If that fails, no part of it is left.</summary>
    /// <param name="path">Its extension chooses the format: <c>.mat</c> (v7), <c>.h5</c> or <c>.npz</c>.</param>
    /// <param name="arrays">What it holds.</param>
    /// <param name="formatVersion">The version of your layout. It is <c>format_version</c>: an attribute in HDF5, else a variable.</param>
    public static void Write(string path, IReadOnlyList<NamedArray> arrays, int? formatVersion = null)
    {
        Action<string, IReadOnlyList<NamedArray>, int?> write = System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MAT" => MatWriter.Write,
            ".H5" or ".HDF5" => Hdf5Writer.Write,
            ".NPZ" => NpzWriter.Write,
            _ => throw new InputException(path, "the name does not tell which format to write", "End it with .mat, .h5 or .npz."),
        };
        string[] groups = [.. arrays.Select(array => array.Name.Split('/')).Where(parts => parts.Length > 1).Select(parts => parts[0]).Distinct()];
        if (arrays.Select(array => array.Name).Concat(groups).CountBy(name => name).Any(name => name.Value > 1))
            throw new ArgumentException("A name is given twice.", nameof(arrays));
        try
        {
            write(path, arrays, formatVersion);
        }
        catch when (File.Exists(path))
        {
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Null if the file is of another kind.</summary>
    internal static ArrayFile? TryOpen(string path)
    {
        using FileStream stream = InputFile.Open(path);
        byte[] block = new byte[Mat5File.HeaderBytes];
        ReadOnlySpan<byte> head = block.AsSpan(0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
        return head.StartsWith(NpyArray.Magic) ? new NpyFile(path, stream.Length)
            : head.StartsWith("PK\x03\x04"u8) ? new NpzFile(path)
            : Mat5File.IsHeader(head) ? new Mat5File(path, stream.Length, isBigEndian: head[^1] == 'I')
            : Superblock.IsIn(stream, path) ? new Hdf5File(path, isMatlab: head.StartsWith("MATLAB"u8))
            : head.StartsWith("MATLAB "u8) ? throw ByteSource.Damaged(path, "the MAT header is not followed by data")
            : Mat4File.IsHeader(head) ? new Mat4File(path, stream.Length)
            : null;
    }

    /// <summary>Everything in the file, inside structs, cells and groups too.</summary>
    public IReadOnlyList<Variable> List() => [.. Walk(_ => true)];

    /// <summary>The array of that name, in which dots and slashes are alike.</summary>
    public NumericArray Find(string name)
    {
        string wanted = Plain(name);
        Variable? found = Walk(container => wanted.StartsWith(Plain(container), StringComparison.Ordinal)).FirstOrDefault(variable => Plain(variable.Name) == wanted);
        return found as NumericArray ?? throw (found is null
            ? new InputException(Path, $"there is no variable {Spelling.Quote(name)}", Spelling.Suggest(name, [.. List().OfType<NumericArray>().Select(array => array.Name).Where(known => known.Length > 0)], "named arrays"))
            : new InputException(found.Place, $"this is {found.Description}, not an array of numbers", "Name a full numeric array; dmimo inspect lists them."));
    }

    /// <summary>Closes the file and its arrays.</summary>
    public void Dispose()
    {
        _arrays.ForEach(array => array.Close());
        Close();
        GC.SuppressFinalize(this);
    }

    private protected virtual void Close()
    {
    }

    /// <summary>The variables in the order of the file, looking only inside the containers that <paramref name="enters"/> accepts.</summary>
    private protected abstract IEnumerable<Variable> Variables(Func<string, bool> enters);

    private static string Plain(string name) => name.Replace('/', '.').TrimStart('.');

    private IEnumerable<Variable> Walk(Func<string, bool> enters)
    {
        // Containers count too, or links and empty cells could keep the walk going without ever yielding a variable.
        int count = 0;
        bool Count()
        {
            FileLimits.Check(Path, ++count, FileLimits.Variables, "or more variables");
            return true;
        }

        foreach (Variable variable in Variables(container => Count() && enters(container)).Where(_ => Count()))
        {
            if (variable is NumericArray array)
                _arrays.Add(array);
            yield return variable;
        }
    }
}
