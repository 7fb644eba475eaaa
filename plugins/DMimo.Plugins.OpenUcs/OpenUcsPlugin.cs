using DMimo.Formats.Sounder;

namespace DMimo.Plugins.OpenUcs;

[Plugin("openucs", "Raw recordings of the OpenUCS switched-array sounder: a folder of rx_ch<channel>_<second>.dat files.")]
internal sealed class OpenUcsPlugin : Plugin<ISource, SounderSettings>
{
    public override ISource Create(SounderSettings settings, StageContext context)
    {
        if (context.Site.Aps.GroupBy(ap => ap.Channel).FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var first, var second, ..])
            throw context.BadSetting($".aps.{second.Index}.channel", $"APs '{first.Id}' and '{second.Id}' are both on channel {first.Channel}", "Give each AP the channel that it was wired to.");
        return new OpenUcsSource(SounderFormat.ForSite(settings, context), settings.SnapshotRateHz, context);
    }
}
