using DMimo.Sounding;
using static DMimo.Plugins.HackRf.Usb.LibUsbApi;

namespace DMimo.Plugins.HackRf.Usb;

/// <summary>USB through libusb-1.0. Each open device has a context of its own, so that one never handles another's events.</summary>
internal sealed unsafe class LibUsb : IUsb
{
    private static readonly NativeDependency Library = new(typeof(LibUsb).Assembly, "DMIMO_LIBUSB_LIBRARY",
        ["libusb-1.0.so.0", "libusb-1.0.dll", "libusb-1.0.0.dylib", "/opt/homebrew/lib/libusb-1.0.0.dylib"], "Install libusb; on Debian or Ubuntu: apt install libusb-1.0-0.");

    public IReadOnlyList<UsbAddress> List()
    {
        // It cannot start on a machine without any USB.
        Library.Require();
        if (libusb_init(out nint context) < 0)
            return [];
        try
        {
            var addresses = new List<UsbAddress>();
            ForEachDevice(context, (_, address, _) => addresses.Add(address));
            return addresses;
        }
        finally
        {
            libusb_exit(context);
        }
    }

    public IUsbDevice Open(UsbAddress address)
    {
        Library.Require();
        Check(libusb_init(out nint context));
        LibUsbDevice? opened = null;
        try
        {
            ForEachDevice(context, (device, found, descriptor) => opened ??= found == address ? new(context, device, descriptor) : null);
            return opened ?? throw new IOException("it was unplugged");
        }
        finally
        {
            if (opened is null)
                libusb_exit(context);
        }
    }

    private static void ForEachDevice(nint context, Action<nint, UsbAddress, DeviceDescriptor> visit)
    {
        int count = Check((int)libusb_get_device_list(context, out nint* list));
        try
        {
            for (int i = 0; i < count; i++)
            {
                Check(libusb_get_device_descriptor(list[i], out DeviceDescriptor descriptor));
                visit(list[i], new(libusb_get_bus_number(list[i]), libusb_get_device_address(list[i]), descriptor.Vendor, descriptor.Product), descriptor);
            }
        }
        finally
        {
            libusb_free_device_list(list, unrefDevices: 1);
        }
    }
}
