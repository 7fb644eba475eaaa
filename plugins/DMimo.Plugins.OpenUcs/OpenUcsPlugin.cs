using System.ComponentModel;
using DMimo.Formats.Sounder;

namespace DMimo.Plugins.OpenUcs;

[Plugin("openucs", "The OpenUCS switched-array sounder, recorded or live: a folder of rx_ch<channel>_<second>.dat files.")]
internal sealed class OpenUcsPlugin : Plugin<ISource, OpenUcsSettings>
{
    public override ISource Create(OpenUcsSettings settings, StageContext context)
    {
        SiteChecks.RequireOwnChannels(context.Site.Aps, context);
        return new OpenUcsSource(settings, SounderFormat.ForSite(settings, context), context);
    }
}

internal sealed class OpenUcsSettings : SounderSettings
{
    [Description("For a live capture, the folder that the sounder writes, or the one in which it will make that folder."), FilePath]
    public string? Folder { get; init; }
}
