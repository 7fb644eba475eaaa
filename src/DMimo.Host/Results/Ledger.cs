using System.Text.Json;
using System.Text.Json.Nodes;

namespace DMimo.Host;

/// <summary>
/// A folder's hidden list of the files that dmimo wrote there. Only these may be replaced or removed, and only while they are
/// as they were written. It holds the folder's short lock until it is disposed of.
/// </summary>
internal sealed class Ledger : IDisposable
{
    public const string FileName = ".dmimo-files";

    // Version 1 has the names of a run's files, one a line.
    private const int Version = 2;

    private readonly IDisposable _lock;
    private readonly ILookup<string, Entry> _entries;

    public Ledger(string folder)
    {
        Folder = folder;
        _lock = FolderLock.Take(Path.Combine(folder, FileName + ".lock"));
        try
        {
            _entries = Read(folder).ToLookup(entry => entry.Name);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public string Folder { get; }

    /// <summary>The entries whose files are still as they were written.</summary>
    public IEnumerable<Entry> Intact => _entries.Select(named => IntactEntry(named.Key)).OfType<Entry>();

    /// <summary>Why a file of this name must not be written, or null if it may.</summary>
    public InputException? Objection(string name, InputFiles inputs)
    {
        const string Elsewhere = "Name another place with --out";
        string path = Path.Combine(Folder, name);
        if (Path.GetDirectoryName(path) is { } parent && File.Exists(parent))
            return new(parent, "this is a file, where the results need a folder", $"{Elsewhere}, or move the file away.");
        if (Directory.Exists(path))
            return new(path, "this is a folder, where the results need a file", $"{Elsewhere}, or move the folder away.");
        if (!File.Exists(path))
            return null;
        if (inputs.Contains(path))
            return new(path, "this file is an input, and the results would overwrite it", $"{Elsewhere}.");
        if (IntactEntry(name) is not null || Fingerprint.IsEmpty(path))
            return null;
        string origin = _entries.Contains(name) ? "has changed since dmimo wrote it" : "is not an earlier result of dmimo";
        return new(path, $"this file {origin}, and the results would overwrite it", $"{Elsewhere}, or move the file away.");
    }

    /// <summary>
    /// Lists files that are about to be moved in. Those that they replace stay listed too, so that the list is true
    /// wherever the process may die.
    /// </summary>
    public void Add(IEnumerable<Entry> entries)
    {
        JsonNode[] files = [.. Intact.Concat(entries).Distinct().Select(entry => new JsonObject
        {
            ["name"] = entry.Name,
            ["by"] = entry.Maker,
            ["fingerprint"] = entry.Fingerprint,
        })];
        string path = Path.Combine(Folder, FileName);
        File.WriteAllText(path + ".new", new JsonObject { ["version"] = Version, ["files"] = new JsonArray(files) }.ToJsonString());
        File.Move(path + ".new", path, overwrite: true);
    }

    public void Dispose() => _lock.Dispose();

    private static List<Entry> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        string text = File.Exists(path) ? File.ReadAllText(path) : "";
        if (text.StartsWith('{') && Parse(text) is { } entries)
            return entries;
        return [.. UnlistedResults.In(folder, text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))];
    }

    // Null if the list is damaged. A name that leads out of the folder was not written by us.
    private static List<Entry>? Parse(string text)
    {
        static string Text(JsonNode? file, string key) => (string?)file?[key] ?? "";
        static bool StaysInside(Entry entry) => !Path.IsPathRooted(entry.Name) && !entry.Name.Split('/', '\\').Contains("..");
        try
        {
            return JsonNode.Parse(text)?["files"]?.AsArray()
                .Select(file => new Entry(Text(file, "name"), Text(file, "by"), Text(file, "fingerprint")))
                .Where(StaysInside).ToList();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    private Entry? IntactEntry(string name)
    {
        string? now = _entries.Contains(name) ? Fingerprint.Of(Path.Combine(Folder, name)) : null;
        return _entries[name].LastOrDefault(entry => entry.Fingerprint == now);
    }

    /// <param name="Name">The path from the folder, with forward slashes.</param>
    /// <param name="Maker">The command that wrote it.</param>
    /// <param name="Fingerprint">What it held then.</param>
    internal sealed record Entry(string Name, string Maker, string? Fingerprint);
}
