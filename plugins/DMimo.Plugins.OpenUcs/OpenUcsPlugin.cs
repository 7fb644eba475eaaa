using System.ComponentModel;
using DMimo.Formats.Sounder;

namespace DMimo.Plugins.OpenUcs;

[Plugin("openucs", "The OpenUCS switched-array sounder, recorded or live: a folder of rx_ch<channel>_<second>.dat files.")]
internal sealed class OpenUcsPlugin : Plugin<ISource, OpenUcsSettings>
{
    public override ISource Create(OpenUcsSettings settings, StageContext context)
    {
        const string OtherCure = "If they are on two processes of the sounder, give each its folder in source.folders.";
        FolderPlan[] folders = FolderPlan.ForSite(settings.Folders, context);
        foreach (FolderPlan folder in folders)
            SiteChecks.RequireOwnChannels(folder.Aps, context, otherCure: OtherCure);
        return new OpenUcsSource(settings, folders, SounderFormat.ForSite(settings, context), context);
    }
}

internal sealed class OpenUcsSettings : FolderSettings
{
    [Description("For a live capture, the folder that the sounder writes, or the one in which it will make that folder."), FilePath]
    public string? Folder { get; init; }
}
