using System.Text;
using static DMimo.Plugins.HackRf.Usb.LibUsbApi;

namespace DMimo.Plugins.HackRf.Usb;

/// <summary>An open device, which owns its libusb context.</summary>
internal sealed class LibUsbDevice : IUsbDevice
{
    private const uint TimeoutMs = 2000;

    private readonly nint _context;
    private readonly nint _handle;
    private bool _isClaimed;

    public LibUsbDevice(nint context, nint device, DeviceDescriptor descriptor)
    {
        (_context, Release) = (context, descriptor.Release);
        Check(libusb_open(device, out _handle));
        Span<byte> text = stackalloc byte[128];
        Serial = Encoding.ASCII.GetString(text[..Math.Max(0, libusb_get_string_descriptor_ascii(_handle, descriptor.SerialIndex, text, text.Length))]);
    }

    public string Serial { get; }

    public ushort Release { get; }

    public void Claim()
    {
        // Only Linux has kernel drivers to detach; elsewhere this fails and nothing is lost.
        _ = libusb_set_auto_detach_kernel_driver(_handle, enable: 1);
        Check(libusb_get_configuration(_handle, out int configuration));
        if (configuration != 1)
            Check(libusb_set_configuration(_handle, 1));
        Check(libusb_claim_interface(_handle, 0));
        _isClaimed = true;
    }

    public int ControlIn(byte request, ushort value, ushort index, Span<byte> data) =>
        Check(libusb_control_transfer(_handle, VendorIn, request, value, index, data, (ushort)data.Length, TimeoutMs));

    public void ControlOut(byte request, ushort value, ushort index, Span<byte> data) =>
        Check(libusb_control_transfer(_handle, VendorOut, request, value, index, data, (ushort)data.Length, TimeoutMs));

    public IBulkReader StartReading(byte endpoint, int transferBytes, int transfers) => new LibUsbBulkReader(_context, _handle, endpoint, transferBytes, transfers);

    public void Dispose()
    {
        if (_isClaimed)
            _ = libusb_release_interface(_handle, 0);
        libusb_close(_handle);
        libusb_exit(_context);
    }
}
