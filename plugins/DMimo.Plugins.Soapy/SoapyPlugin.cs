using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Sounding;

namespace DMimo.Plugins.Soapy;

[Plugin("soapy", "Any SoapySDR device: USRP, LimeSDR, bladeRF, Pluto, or one behind SoapyRemote.")]
internal sealed class SoapyPlugin : Plugin<ISource, SoapySettings>, IDeviceFinder
{
    public override ISource Create(SoapySettings settings, StageContext context) => new SoapySource(settings, context);

    public IReadOnlyList<FoundDevice> FindDevices(string filter) => Discovery.Find(filter);
}

internal sealed class SoapySettings : RadioSettings
{
    [Description("The overall gain of every channel. Automatic gain is always off."), Range(-100, 200.0)]
    public double? GainDb { get; init; }

    [Description("The width of the analogue filter. By default, the driver chooses."), Range(1e3, 1e11)]
    public double? BandwidthHz { get; init; }

    [Description("The connector, by the driver's name for it, such as RX2.")]
    public string? Antenna { get; init; }

    [Description("The frequency reference, such as external or gpsdo.")]
    public string? ClockSource { get; init; }

    [Description("Where the pulse per second of a shared start comes from, such as external or gpsdo.")]
    public string? TimeSource { get; init; }

    [Description("The driver's stream arguments, such as remote:prot=tcp.")]
    public string StreamArgs { get; init; } = "";

    [Description("How late the driver may report an overflow. Snapshots are held back for this long."), Range(0, 2.0)]
    public double OverflowDelayS { get; init; } = 0.25;
}
