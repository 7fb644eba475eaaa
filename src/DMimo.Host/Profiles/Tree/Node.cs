namespace DMimo.Host;

/// <summary>A value of a profile as it was typed, with where it was typed.</summary>
/// <param name="Place">The file and line, or the command-line option.</param>
/// <param name="Folder">What a path in it is relative to.</param>
internal abstract record Node(string Place, string Folder);

/// <summary>Text, or nothing where <paramref name="Text"/> is null.</summary>
internal sealed record Scalar(string Place, string Folder, string? Text) : Node(Place, Folder);

internal sealed record Sequence(string Place, string Folder, IReadOnlyList<Node> Items) : Node(Place, Folder);

internal sealed record Entry(string Key, string Place, Node Value);

/// <summary>Keys in the order in which they were typed. Their letter case does not matter.</summary>
internal sealed record Mapping(string Place, string Folder, IReadOnlyList<Entry> Entries) : Node(Place, Folder)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => Same(entry.Key, key))?.Value;

    public static bool Same(string? a, string? b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    public Mapping With(string key, Node value) => this with
    {
        Entries = this[key] is null ? [.. Entries, new(key, value.Place, value)] : [.. Entries.Select(entry => Same(entry.Key, key) ? entry with { Value = value } : entry)],
    };

    public Mapping Without(Func<string, bool> isDropped) => this with { Entries = [.. Entries.Where(entry => !isDropped(entry.Key))] };
}
