using System.Globalization;

namespace DMimo.Plugins.ArrayFiles;

internal static class Placeholders
{
    /// <summary>The name of a file or variable, with an AP's id for <c>{ap}</c> and its channel for <c>{channel}</c>.</summary>
    public static string Fill(string name, AccessPoint ap) =>
        name.Replace("{channel}", ap.Channel.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal).Replace("{ap}", ap.Id, StringComparison.Ordinal);
}
