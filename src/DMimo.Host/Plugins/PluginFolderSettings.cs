using System.ComponentModel;

namespace DMimo.Host;

/// <summary>The one key of a profile that is read before the others, because it decides which plugins they can name.</summary>
internal sealed class PluginFolderSettings
{
    public const string Key = "plugins";

    [Description("Folders of more plugins, each as Name/Name.dll. They are code, and run with your rights."), FilePath]
    public IReadOnlyList<string> Plugins { get; init; } = [];

    public static PluginFolderSettings Of(Mapping root, SettingsBinder binder)
    {
        var settings = (PluginFolderSettings)binder.BindObject(typeof(PluginFolderSettings), root.Without(key => !Mapping.Same(key, Key)), "");
        return settings.Plugins.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing
            ? throw new InputException(DottedKey.PlaceOf(root, Key), $"there is no plugin folder {missing}", "Build the plugin first, or check the path; it is relative to the profile.")
            : settings;
    }
}
