using DMimo.Formats.Inspection;

namespace DMimo.Host;

internal static class SiteHintReader
{
    /// <summary>What a profile says of its site. Its stages may still be missing or unfinished.</summary>
    public static SiteHints Read(string path)
    {
        Mapping root = ProfileDraft.Load(path, PluginCatalogue.Load()).Root;
        var settings = (SiteSettings)new SettingsBinder().BindObject(typeof(SiteSettings), root, "", [.. Stage.All.Select(stage => stage.Section)]);
        Site site = SiteBuilder.Build(settings, key => DottedKey.PlaceOf(root, key));
        return new(site.Aps.Max(ap => ap.Channel) + 1, site.Aps.Select(ap => ap.Array?.PortCount).Distinct().ToArray() is [var ports] ? ports : null, site.CarrierHz);
    }
}
