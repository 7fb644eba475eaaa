using System.Text;

namespace DMimo.Host;

/// <summary>A small site to edit, and every stage's settings as comments that can be switched on.</summary>
internal static class StartingProfile
{
    private const string Site = """
        # A setting that starts with # shows its default; remove the # to change it. `dmimo plugins NAME` explains each plugin.
        # Units are SI and degrees, z is up, and paths are relative to this file.
        version: 1
        carrier_hz: 5600000000

        # Which clocks agree. ue: a delay is a range. aps: each step has one unknown offset. none: directions only.
        synchronisation: ue

        # The box in which a UE can be. Equal bounds on an axis fix that coordinate.
        area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}

        # The built-in model of a patch panel. For measured data, give your own: {pattern: panel.csv}.
        arrays:
          panel: {panel: {rows: 2, columns: 4}}

        # Where each panel is and looks. Yaw turns its boresight from +x towards +y, and positive pitch looks down.
        aps:
          - {id: p1, array: panel, channel: 0, position_m: [0.3, 0.3, 2.2], orientation_deg: {yaw: 40, pitch: 12, roll: 0}}
          - {id: p2, array: panel, channel: 1, position_m: [7.7, 0.3, 1.2], orientation_deg: {yaw: 140, pitch: 0, roll: 0}}
          - {id: p3, array: panel, channel: 2, position_m: [7.7, 5.7, 2.2], orientation_deg: {yaw: -140, pitch: 12, roll: 0}}
          - {id: p4, array: panel, channel: 3, position_m: [0.3, 5.7, 1.2], orientation_deg: {yaw: -40, pitch: 0, roll: 0}}

        """;

    /// <param name="plugins">The plugins to offer.</param>
    /// <param name="source">The source to start with.</param>
    /// <param name="schemaFile">The schema for editors, relative to the profile.</param>
    public static string Of(PluginCatalogue plugins, PluginInfo source, string schemaFile)
    {
        var text = new StringBuilder($"# yaml-language-server: $schema={Uri.EscapeDataString(schemaFile)}\n{Site.ReplaceLineEndings("\n")}");
        foreach (Stage stage in Stage.All)
        {
            PluginInfo? plugin = stage == Stage.Source ? source : plugins.TryFind(stage, stage.DefaultPlugin);
            IEnumerable<string> section = plugin is null ? [$"{stage.Section}: []"] : [$"{stage.Section}:", $"  plugin: {plugin.Name}", .. SettingHelp.Of(plugin.SettingsType).Select(LineOf)];
            text.AppendJoin('\n', ["", $"# {stage.Purpose} Plugins: {string.Join(", ", plugins.NamesOf(stage))}.", .. section, ""]);
        }

        return text.Append("\n# Folders of your own plugins, each as Name/Name.dll.\nplugins: []\n").ToString();
    }

    private static string LineOf(SettingHelp help)
    {
        string assignment = help.Setting.IsRequired ? $"{help.Key}:" : $"# {help.Key}: {help.DefaultText}";
        return $"  {assignment,-34} # {(help.Setting.IsRequired ? "Required. " : "")}{help.Description} ({help.Values})";
    }
}
