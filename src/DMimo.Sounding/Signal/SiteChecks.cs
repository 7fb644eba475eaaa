namespace DMimo.Sounding;

/// <summary>What every source of sounding signals needs from the site.</summary>
internal static class SiteChecks
{
    public static double CarrierOf(SignalSettings settings, int bins, StageContext context)
    {
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "this source needs the carrier", "Add it, such as carrier_hz: 5600000000.");
        if (settings.Tones > bins)
            throw context.BadSetting("tones", $"{settings.Tones} tones do not fit in an FFT of {settings.FftSize}", "Lower tones, or raise fft_size.");
        if (settings.SampleRateHz * settings.Tones / bins >= 2 * carrierHz)
            throw context.BadSetting(".carrier_hz", "the band reaches below 0 Hz", "Give carrier_hz and sample_rate_hz both in hertz.");
        return carrierHz;
    }

    public static AntennaArray ArrayOf(AccessPoint ap, StageContext context) =>
        ap.Array ?? throw context.BadSetting($".aps.{ap.Index}", $"AP '{ap.Id}' has no array, and this source needs one", "Add array: with a name from the arrays section.");

    /// <summary>Refuses APs of one device whose channels overlap. Each takes <paramref name="widthOf"/> channels from its own.</summary>
    public static void RequireOwnChannels(
        IEnumerable<AccessPoint> aps, StageContext context, Func<AccessPoint, int>? widthOf = null, string? otherCure = null)
    {
        AccessPoint[] sorted = [.. aps.OrderBy(ap => ap.Channel)];
        foreach ((AccessPoint first, AccessPoint second) in sorted.Zip(sorted.Skip(1)))
        {
            if (second.Channel - first.Channel < (widthOf?.Invoke(first) ?? 1))
            {
                throw context.BadSetting(
                    $".aps.{second.Index}.channel",
                    $"APs '{first.Id}' and '{second.Id}' are both on channel {second.Channel}",
                    $"Give each AP the channel that it was wired to. {otherCure}".TrimEnd());
            }
        }
    }
}
