namespace DMimo.Plugins.HackRf.Usb;

/// <summary>All that the driver needs of USB, so that another library can stand in for libusb. Failures are <see cref="IOException"/>.</summary>
internal interface IUsb
{
    IReadOnlyList<UsbAddress> List();

    /// <exception cref="UnauthorizedAccessException">This user may not open it.</exception>
    IUsbDevice Open(UsbAddress address);
}

/// <summary>An open device, for one thread.</summary>
internal interface IUsbDevice : IDisposable
{
    string Serial { get; }

    /// <summary>The descriptor's bcdDevice.</summary>
    ushort Release { get; }

    /// <summary>Takes the first interface of the first configuration for this process.</summary>
    void Claim();

    /// <summary>A vendor request that reads. Returns the length of the answer.</summary>
    int ControlIn(byte request, ushort value, ushort index, Span<byte> data);

    /// <summary>A vendor request that writes.</summary>
    void ControlOut(byte request, ushort value, ushort index, Span<byte> data);

    /// <summary>Keeps several bulk transfers waiting at all times.</summary>
    IBulkReader StartReading(byte endpoint, int transferBytes, int transfers);
}

internal interface IBulkReader : IDisposable
{
    /// <summary>The next bytes, valid until the next call, or none if none come within a moment.</summary>
    ReadOnlyMemory<byte> Read();
}

internal sealed record UsbAddress(byte Bus, byte Device, ushort Vendor, ushort Product)
{
    public override string ToString() => $"USB bus {Bus}, device {Device}";
}
