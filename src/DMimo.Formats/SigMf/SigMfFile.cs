using DMimo.Formats.Text;

namespace DMimo.Formats.SigMf;

/// <summary>Opens SigMF in each of its forms: either file of a recording or their common name, a collection, an archive or a folder.</summary>
internal static class SigMfFile
{
    public const string Meta = ".sigmf-meta";
    public const string Data = ".sigmf-data";
    public const string Collection = ".sigmf-collection";
    public const string Archive = ".sigmf";

    private const string Expected = "Name a .sigmf-meta, .sigmf-collection or .sigmf file, or a folder of recordings.";

    /// <summary>Whether the name, or for a folder its content, says SigMF.</summary>
    public static bool Recognises(string path) => Directory.Exists(path)
        ? Directory.EnumerateFiles(path, "*" + Meta, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }).Any()
        : Has(path, Meta, Data, Collection, Archive) || IsCompressed(path) || File.Exists(path + Meta);

    /// <summary>The recordings, in the order of their collection, else of their names.</summary>
    /// <exception cref="InputException">There is none, or one is damaged or past <see cref="SigMfLimits"/>.</exception>
    public static IReadOnlyList<SigMfRecording> Open(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
            return OpenAll(path, InputFile.InFolder(path, $"the {Meta} files"), FilePart.Of);
        if (IsCompressed(path))
            throw new InputException(path, "a compressed archive cannot be read in place", "Unpack it, and name the result.");
        if (Has(path, Collection))
            return OpenAll(path, [path], FilePart.Of);
        if (Has(path, Archive))
        {
            Dictionary<string, FilePart> members = TarIndex.Read(path);
            return OpenAll(path, [.. members.Keys], name => members.GetValueOrDefault(name) ?? throw new InputException(path, $"the archive lacks {Spelling.Quote(name)}", "Pack it again with all its files."));
        }

        string meta = Has(path, Meta) ? path : Has(path, Data) ? Path.ChangeExtension(path, Meta) : path + Meta;
        return Has(path, Meta, Data) || File.Exists(meta) ? [OpenOne(meta, FilePart.Of)] : throw new InputException(path, File.Exists(path) ? "this is not a SigMF recording" : "there is no such file or folder", Expected);
    }

    /// <summary>Whether a name from a file's content stays within that file's folder.</summary>
    public static bool IsPlainName(string name) => name.Length is > 0 and < 256 && name is not ("." or "..") && !name.Any(letter => letter is '/' or '\\' or ':' || char.IsControl(letter));

    private static bool Has(string name, params string[] endings) => endings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static bool IsCompressed(string path) => Has(path, Archive + ".gz", Archive + ".xz", Archive + ".zip");

    private static string Beside(string name, string other) => name[..^Path.GetFileName(name).Length] + other;

    private static SigMfRecording OpenOne(string meta, Func<string, FilePart> find) =>
        new(find(meta), dataset => find(dataset is null ? meta[..^Meta.Length] + Data : Beside(meta, dataset)));

    private static SigMfRecording[] OpenAll(string place, string[] names, Func<string, FilePart> find)
    {
        // macOS adds a "._" file beside each one that it packs or copies.
        string[] Named(string ending) => [.. names.Where(name => Has(name, ending) && !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal)).OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];
        string[] all = Named(Meta), metas = all;
        if (Named(Collection) is [var collection])
        {
            ILookup<string, string> byName = all.ToLookup(meta => Path.GetFileName(meta)[..^Meta.Length]);
            metas = SigMfCollection.Read(find(collection), name =>
                byName[name].FirstOrDefault() ?? Beside(collection, Has(name, Meta) ? name : name + Meta));
        }

        return metas.Length is > 0 and <= SigMfLimits.Recordings
            ? [.. metas.Select(meta => OpenOne(meta, find))]
            : throw new InputException(place, metas.Length == 0 ? "there is no SigMF recording in it" : $"there are more than {SigMfLimits.Recordings} recordings in it", Expected);
    }
}
