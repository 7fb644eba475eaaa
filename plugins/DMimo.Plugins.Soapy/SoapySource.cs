using DMimo.Sounding;

namespace DMimo.Plugins.Soapy;

internal sealed class SoapySource(SoapySettings settings, StageContext context) : SoundingSource(SoundingPlan.ForStream(settings, settings.FrontEnd, isSwitched: false, context), context), ILiveSource
{
    public IReadOnlyList<IReceiver> CreateReceivers() => [.. ByDevice(settings.Device, "device", settings.Devices, "devices").Select(device =>
    {
        // Without these, SoapySDR would ask every driver, and some of them search the network.
        Dictionary<string, string> keys = Discovery.KeysOf(device.Name ?? "");
        if (!keys.TryGetValue("driver", out string? driver))
            throw Context.BadSetting(device.Key, "the device must name its driver", "Copy its address from dmimo devices, such as device: \"driver=lime,serial=1D3AC\".");
        if (driver == "remote" && !keys.ContainsKey("remote"))
            throw Context.BadSetting(device.Key, "a remote device must name its server", "Write it like \"driver=remote,remote=HOST:55132,remote:driver=lime\".");
        RequireOwnChannels(device.Aps, ap => Plans[ap.Index].Chains);
        return new SoapyReceiver(device.Name!, [.. device.Aps.Select(ap => (ap, Plans[ap.Index]))], settings, Context);
    })];
}
