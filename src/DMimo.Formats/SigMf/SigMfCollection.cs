using System.Security.Cryptography;
using System.Text.Json.Nodes;
using DMimo.Formats.Text;

namespace DMimo.Formats.SigMf;

/// <summary>Writes and reads a collection, the file that lists recordings in their order.</summary>
internal static class SigMfCollection
{
    private const string Key = "collection";
    private const string Streams = "core:streams";

    /// <summary>Lists finished metadata files that lie beside the collection.</summary>
    public static void Write(string path, IEnumerable<string> metaPaths) => SigMfMeta.Replace(path, new JsonObject
    {
        [Key] = new JsonObject
        {
            ["core:version"] = SigMfMeta.Version,
            [Streams] = new JsonArray([.. metaPaths.Select(EntryOf)]),
        },
    });

    /// <summary>The metadata files that a collection lists, whether as objects or as the older pairs.</summary>
    /// <param name="collection">Its file.</param>
    /// <param name="metaOf">Finds a metadata file by its name in the list.</param>
    public static string[] Read(FilePart collection, Func<string, string> metaOf)
    {
        var root = MetaSection.Load(collection);
        MetaSection section = root.Section(Key) ?? throw root.Missing(Key);
        IReadOnlyList<string> names = section.Names(Streams);
        if (names.FirstOrDefault(name => !SigMfFile.IsPlainName(name)) is { } stray)
        {
            string problem = $"{Spelling.Quote(stray)} is not the name of a recording beside the collection";
            throw section.Error(Streams, problem);
        }

        string[] metas = [.. names.Select(metaOf)];
        return metas.Distinct().Count() == metas.Length
            ? metas
            : throw section.Error(Streams, "a recording is listed twice");
    }

    // The reference library reads only objects, and compares the hash as text with its own in lower case.
    private static JsonObject EntryOf(string metaPath) => new()
    {
        ["name"] = Path.GetFileNameWithoutExtension(metaPath),
        ["hash"] = Convert.ToHexStringLower(SHA512.HashData(File.ReadAllBytes(metaPath))),
    };
}
