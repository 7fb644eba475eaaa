using System.Buffers.Binary;
using System.Text;
using DMimo.Plugins.HackRf.Usb;

namespace DMimo.Plugins.HackRf;

/// <summary>The vendor requests of a HackRF's firmware.</summary>
internal sealed class Board(IUsbDevice device)
{
    public const byte Endpoint = 0x81;
    public const int TransferBytes = 262_144;

    private const ushort Vendor = 0x1d50;
    private const byte NoCake = 0xff;
    private const int TimeMode = 2;
    private const byte Pro = 5;

    // The first USB API that counts shortfalls, from firmware 2022.09.1.
    private const ushort LeastRelease = 0x0106;

    private static readonly ushort[] Products = [0x6089, 0x604b, 0xcc15];
    private static readonly int[] FiltersKhz = [1750, 2500, 3500, 5000, 5500, 6000, 7000, 8000, 9000, 10000, 12000, 14000, 15000, 20000, 24000, 28000];

    private enum Request : byte
    {
        Mode = 1,
        SampleRate = 6,
        Filter = 7,
        BoardId = 14,
        Version = 15,
        Frequency = 16,
        Amplifier = 17,
        LnaGain = 19,
        VgaGain = 20,
        CakeBoards = 27,
        Trigger = 29,
        CakeMode = 38,
        CakeDwellTimes = 40,
        M0State = 41,
    }

    /// <summary>How often the board has had to drop samples since it began to receive.</summary>
    public uint Shortfalls => BinaryPrimitives.ReadUInt32LittleEndian(Get(Request.M0State, 40).AsSpan(16));

    private byte Id => Get(Request.BoardId, 1)[0];

    private byte[] Cakes => [.. Get(Request.CakeBoards, 8).Where(address => address != NoCake)];

    public static UsbAddress[] Attached(IUsb usb) => [.. usb.List().Where(address => address.Vendor == Vendor && Products.Contains(address.Product))];

    public static IUsbDevice Open(IUsb usb, UsbAddress address)
    {
        try
        {
            return usb.Open(address);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(address.ToString(), "permission to open the HackRF is denied",
                $"Put SUBSYSTEM==\"usb\", ATTR{{idVendor}}==\"{address.Vendor:x4}\", ATTR{{idProduct}}==\"{address.Product:x4}\", MODE=\"0660\", GROUP=\"plugdev\" into the udev rule /etc/udev/rules.d/53-hackrf.rules, join the group plugdev, and plug it in again.");
        }
    }

    public string Describe()
    {
        string model = Id switch
        {
            1 => "Jawbreaker",
            2 or 4 => "HackRF One",
            3 => "rad1o",
            Pro => "HackRF Pro",
            var other => $"HackRF board {other}",
        };
        byte[] version = new byte[255];
        string firmware = Encoding.ASCII.GetString(version, 0, device.ControlIn((byte)Request.Version, 0, 0, version));
        return $"{model}, firmware {firmware}, {(device.Release < LeastRelease ? "which is too old" : Cakes.Length > 0 ? "with an Opera Cake" : "no Opera Cake")}";
    }

    public void Configure(HackRfSettings settings, long carrierHz, bool isTriggered)
    {
        if (device.Release < LeastRelease)
            throw new InputException($"HackRF {device.Serial}", "its firmware does not report lost samples", "Update it to 2022.09.1 or later with hackrf_spiflash.");
        SetReceiving(false);
        Set(Request.SampleRate, 0, 0, Words((uint)settings.SampleRateHz, 1));
        int filterHz = 1000 * FiltersKhz.First(khz => 1000.0 * khz >= settings.SampleRateHz * settings.Tones / settings.FftSize);
        Set(Request.Filter, filterHz & 0xffff, filterHz >> 16);
        Set(Request.Frequency, 0, 0, Words((uint)(carrierHz / 1_000_000), (uint)(carrierHz % 1_000_000)));
        Set(Request.Amplifier, settings.Amplifier ? 1 : 0);
        if (Get(Request.LnaGain, 1, settings.LnaGainDb)[0] == 0 || Get(Request.VgaGain, 1, settings.VgaGainDb)[0] == 0)
            throw new IOException("it refused the gains");
        Set(Request.Trigger, isTriggered ? 1 : 0);
    }

    /// <summary>Makes the Opera Cake go round the ports. Its timer counts samples, and returns to the first port whenever receiving starts.</summary>
    public void Switch(CakePort[] ports, int dwellSamples)
    {
        // A Pro's timer runs on while it does not receive, and samples do not tell which antenna they are from.
        if (ports.Length > 1 && Id == Pro)
        {
            throw new InputException($"HackRF {device.Serial}",
                "this is a HackRF Pro, on which an Opera Cake does not start with the samples, "
                + $"so the array's {ports.Length} ports would be mixed up",
                "Put the Opera Cake on a HackRF One, or give this AP an array of one port.");
        }

        if (Cakes is not [var cake, ..])
        {
            if (ports.Length > 1)
                throw new InputException($"HackRF {device.Serial}", $"no Opera Cake answers, and the array has {ports.Length} ports", "Check that it sits firmly on the HackRF's headers.");
            return;
        }

        Set(Request.CakeMode, cake, TimeMode);
        Set(Request.CakeDwellTimes, 0, 0, [.. ports.SelectMany(port => Words((uint)dwellSamples).Append((byte)port))]);
    }

    public void SetReceiving(bool isOn) => Set(Request.Mode, isOn ? 1 : 0);

    private static byte[] Words(params uint[] words)
    {
        byte[] bytes = new byte[4 * words.Length];
        for (int i = 0; i < words.Length; i++)
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(4 * i), words[i]);
        return bytes;
    }

    private void Set(Request request, int value, int index = 0, byte[]? data = null) => device.ControlOut((byte)request, (ushort)value, (ushort)index, data ?? []);

    private byte[] Get(Request request, int length, int index = 0)
    {
        byte[] answer = new byte[length];
        return device.ControlIn((byte)request, 0, (ushort)index, answer) == length ? answer : throw new IOException($"its answer to request {(int)request} is too short");
    }
}
