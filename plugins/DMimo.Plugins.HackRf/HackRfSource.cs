using DMimo.Plugins.HackRf.Usb;
using DMimo.Sounding;

namespace DMimo.Plugins.HackRf;

internal sealed class HackRfSource(HackRfSettings settings, IUsb usb, StageContext context)
    : SoundingSource(SoundingPlan.ForStream(settings, settings.FrontEnd, isSwitched: true, context), context), ILiveSource
{
    public IReadOnlyList<IReceiver> CreateReceivers()
    {
        if (settings.SampleRateHz is < 2e6 or > 20e6 || !double.IsInteger(settings.SampleRateHz))
            throw Context.BadSetting("sample_rate_hz", "a HackRF cannot sample at this rate", "Give a whole number from 2000000 to 20000000.");
        if (Plans[0].CarrierHz is < 1e6 or > 7.25e9)
            throw Context.BadSetting(".carrier_hz", "a HackRF cannot tune to this frequency", "Give one from 1 MHz to 7.25 GHz, in hertz.");
        if (settings.LnaGainDb % 8 != 0 || settings.VgaGainDb % 2 != 0)
            throw Context.BadSetting(settings.LnaGainDb % 8 != 0 ? "lna_gain_db" : "vga_gain_db", "a HackRF has no such gain", "lna_gain_db goes in steps of 8, and vga_gain_db in steps of 2.");
        return [.. ByDevice(settings.Device, "device", settings.Devices, "devices").Select(device =>
            device.Aps is [var ap] && (device.Name is not null || Context.Site.Aps.Count == 1)
                ? new HackRfReceiver(device.Name ?? "", ap, Plans[ap.Index], PortsOf(ap), settings, usb, Context.Time)
                : throw Context.BadSetting("devices", $"AP '{device.Aps[^1].Id}' has no HackRF of its own", "Give each AP's serial number, as dmimo devices prints it."))];
    }

    private CakePort[] PortsOf(AccessPoint ap)
    {
        SoundingPlan plan = Plans[ap.Index];
        plan.RequireWholeSeconds(settings.SampleRateHz);
        CakePort[] ports = [.. settings.Ports ?? Enum.GetValues<CakePort>().Take(plan.Ports)];
        return plan.Chains == 1 && ports.Length == plan.Ports && ports.Distinct().Count() == ports.Length
            ? ports
            : throw Context.BadSetting("ports", $"the array of AP '{ap.Id}' has {plan.Ports} ports, and each needs a slot and a connector of its own", "Use an array of up to 8 ports, list as many connectors, and leave slots out.");
    }
}
