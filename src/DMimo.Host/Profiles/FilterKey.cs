using System.Globalization;

namespace DMimo.Host;

/// <summary>Makes a dotted key under <c>calibration</c> mean the same, whether the profile has one section there or a list.</summary>
internal static class FilterKey
{
    /// <summary>The section in the form that the key addresses, and the key within that form.</summary>
    public static (Node Section, string[] Key) Fit(ProfileDraft draft, string[] key, Node value)
    {
        Node section = draft.Root[Stage.Calibration.Section] ?? new Scalar(value.Place, value.Folder, null);
        IReadOnlyList<Node> filters = section is Sequence list ? list.Items : [section];
        if (int.TryParse(key[0], NumberStyles.None, CultureInfo.InvariantCulture, out int place))
        {
            // The place after the last adds a filter.
            Node[] added = place == filters.Count ? [new Scalar(value.Place, value.Folder, null)] : [];
            return (new Sequence(section.Place, section.Folder, [.. filters, .. added]), key);
        }

        if (section is not Sequence)
        {
            bool namesThePlugin = key.Length > 1 && Mapping.Same(DottedKey.PluginOf(section), key[0]) && !Takes(draft, section, key[0]);
            return (section, namesThePlugin ? key[1..] : key);
        }

        // Naming one plugin for a whole chain replaces the chain.
        if (key is ["plugin"])
            return (filters.FirstOrDefault(filter => Mapping.Same(DottedKey.PluginOf(filter), (value as Scalar)?.Text)) ?? value, key);

        int[] takers = [.. Enumerable.Range(0, filters.Count).Where(index => Takes(draft, filters[index], key[0]))];
        return (section, takers is [var only] ? [only.ToString(CultureInfo.InvariantCulture), .. key] : key);
    }

    private static bool Takes(ProfileDraft draft, Node filter, string setting) =>
        draft.Plugins.TryFind(Stage.Calibration, DottedKey.PluginOf(filter)) is { } plugin && ProfileDraft.Has(plugin, setting);
}
