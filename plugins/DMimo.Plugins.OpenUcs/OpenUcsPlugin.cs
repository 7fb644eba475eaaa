using System.ComponentModel;
using DMimo.Sounding;

namespace DMimo.Plugins.OpenUcs;

[Plugin("openucs", "The OpenUCS switched-array sounder, recorded or live: a folder of rx_ch<channel>_<second>.dat files.")]
internal sealed class OpenUcsPlugin : Plugin<ISource, OpenUcsSettings>
{
    public override ISource Create(OpenUcsSettings settings, StageContext context)
    {
        var folders = new SounderFolders(settings, context);
        folders.RequireOwnChannels();
        return new OpenUcsSource(folders, settings.Folder, context);
    }
}

internal sealed class OpenUcsSettings : FolderSettings
{
    [Description("For a live capture, the folder that the sounder writes, or the one in which it will make that folder."), FilePath]
    public string? Folder { get; init; }
}
