using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Plugins.HackRf.Usb;
using DMimo.Sounding;

namespace DMimo.Plugins.HackRf;

[Plugin("hackrf", "A HackRF over USB, with an Opera Cake in time mode as a switched array.")]
internal sealed class HackRfPlugin : Plugin<ISource, HackRfSettings>, IDeviceFinder
{
    private readonly IUsb _usb = new LibUsb();

    public override ISource Create(HackRfSettings settings, StageContext context) => new HackRfSource(settings, _usb, context);

    public IReadOnlyList<FoundDevice> FindDevices(string filter) => [.. Board.Attached(_usb).Select(Describe).Where(found => found.Address.Length == 0 || found.Address.EndsWith(filter, StringComparison.OrdinalIgnoreCase))];

    private FoundDevice Describe(UsbAddress address)
    {
        try
        {
            using IUsbDevice device = Board.Open(_usb, address);
            return new(device.Serial, new Board(device).Describe());
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return new("", error is IOException ? $"{address}: {error.Message}" : error.Message);
        }
    }
}

/// <summary>An Opera Cake's antenna ports, in the order of their numbers.</summary>
internal enum CakePort
{
    A1,
    A2,
    A3,
    A4,
    B1,
    B2,
    B3,
    B4,
}

internal sealed class HackRfSettings : RadioSettings
{
    [Description("The gain at the intermediate frequency, in steps of 8."), Range(0, 40)]
    public int LnaGainDb { get; init; } = 16;

    [Description("The baseband gain, in steps of 2."), Range(0, 62)]
    public int VgaGainDb { get; init; } = 16;

    [Description("Whether the amplifier at the antenna is on.")]
    public bool Amplifier { get; init; }

    [Description("The Opera Cake's connector for each port of the array. By default a1 to a4, then b1 to b4.")]
    public IReadOnlyList<CakePort>? Ports { get; init; }
}
