using System.Globalization;
using DMimo.Formats.Text;

namespace DMimo.Host;

/// <summary>Keys such as <c>aps.p1.position_m</c>. An item of a list is named by its id or its plugin, or by its place from 0.</summary>
internal static class DottedKey
{
    /// <summary>Where the key was typed, or else the nearest section around it.</summary>
    public static string PlaceOf(Node root, string key)
    {
        Node node = root;
        foreach (string part in key.Split('.'))
        {
            // The host's own keys count items, whatever their ids look like.
            if ((node is Sequence list && int.TryParse(part, out int index) ? list.Items.ElementAtOrDefault(index) : (node as Mapping)?[part]) is not { } child)
                break;
            node = child;
        }

        return $"{node.Place} ({key})";
    }

    public static Node Set(Node? node, ReadOnlySpan<string> key, Node value)
    {
        if (key.IsEmpty)
            return value;
        if (node is not Sequence list)
        {
            Mapping mapping = AsSection(node, value);
            return mapping.With(key[0], Set(mapping[key[0]], key[1..], value));
        }

        string name = key[0];
        bool isOfPlugins = key.Length > 1;
        string?[] ids = [.. list.Items.Select(item => ((item as Mapping)?["id"] as Scalar)?.Text ?? (isOfPlugins ? PluginOf(item) : null))];
        int index = Array.FindIndex(ids, id => Mapping.Same(id, name));
        if (index < 0 && !(int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out index) && index < ids.Length))
            throw new InputException(value.Place, $"the list has no item '{name}'", ids.Any(id => id is not null) ? Spelling.Suggest(name, [.. ids.OfType<string>()], "ids") : $"Give its place, from 0 to {ids.Length - 1}.");
        Node[] items = [.. list.Items];
        items[index] = Set(items[index], key[1..], value);
        return list with { Items = items };
    }

    /// <summary>The plugin that a section or an item of a list names, by its key or by being just that name.</summary>
    public static string? PluginOf(Node? item) => (((item as Mapping)?["plugin"] ?? item) as Scalar)?.Text;

    // "tracker: kalman" is short for "tracker: {plugin: kalman}".
    private static Mapping AsSection(Node? node, Node near) => node as Mapping
        ?? new(node?.Place ?? near.Place, near.Folder, node is Scalar { Text: not null } ? [new("plugin", node.Place, node)] : []);
}
