using DMimo.Host;

namespace DMimo.Studies.Inspection;

internal static class SiteHintReader
{
    /// <summary>What a profile says of its site. Its stages may still be missing or unfinished.</summary>
    public static SiteHints Read(string path)
    {
        Site site = new SiteSection(ProfileDraft.Load(path, PluginCatalogue.Load()), new()).Build();
        return new(site.Aps.Max(ap => ap.Channel) + 1, site.Aps.Select(ap => ap.Array?.PortCount).Distinct().ToArray() is [var ports] ? ports : null, site.CarrierHz);
    }
}
