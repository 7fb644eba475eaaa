using System.Runtime.InteropServices;

namespace DMimo.Plugins.HackRf.Usb;

/// <summary>libusb-1.0, as libusb.h declares it.</summary>
internal static unsafe partial class LibUsbApi
{
    public const int ErrorAccess = -3;
    public const int ErrorNoDevice = -4;
    public const int ErrorBusy = -6;
    public const int ErrorInterrupted = -10;
    public const byte BulkType = 2;
    public const byte VendorOut = 0x40;
    public const byte VendorIn = 0xc0;

    private const string Library = "libusb-1.0";

    public enum TransferStatus
    {
        Completed,
        Error,
        TimedOut,
        Cancelled,
        Stall,
        NoDevice,
        Overflow,
    }

    /// <summary>The result of a call that succeeded.</summary>
    public static int Check(int result) => result switch
    {
        >= 0 => result,
        ErrorAccess => throw new UnauthorizedAccessException("permission is denied"),
        ErrorNoDevice => throw new IOException("it was unplugged"),
        ErrorBusy => throw new IOException("another program, or the kernel's hackrf module, is using it"),
        _ => throw new IOException($"USB failed with {Marshal.PtrToStringUTF8(libusb_error_name(result))}"),
    };

    [LibraryImport(Library)]
    public static partial int libusb_init(out nint context);

    [LibraryImport(Library)]
    public static partial void libusb_exit(nint context);

    [LibraryImport(Library)]
    public static partial nint libusb_get_device_list(nint context, out nint* list);

    [LibraryImport(Library)]
    public static partial void libusb_free_device_list(nint* list, int unrefDevices);

    [LibraryImport(Library)]
    public static partial int libusb_get_device_descriptor(nint device, out DeviceDescriptor descriptor);

    [LibraryImport(Library)]
    public static partial byte libusb_get_bus_number(nint device);

    [LibraryImport(Library)]
    public static partial byte libusb_get_device_address(nint device);

    [LibraryImport(Library)]
    public static partial int libusb_open(nint device, out nint handle);

    [LibraryImport(Library)]
    public static partial void libusb_close(nint handle);

    [LibraryImport(Library)]
    public static partial int libusb_get_string_descriptor_ascii(nint handle, byte index, Span<byte> data, int length);

    [LibraryImport(Library)]
    public static partial int libusb_get_configuration(nint handle, out int configuration);

    [LibraryImport(Library)]
    public static partial int libusb_set_configuration(nint handle, int configuration);

    [LibraryImport(Library)]
    public static partial int libusb_set_auto_detach_kernel_driver(nint handle, int enable);

    [LibraryImport(Library)]
    public static partial int libusb_claim_interface(nint handle, int number);

    [LibraryImport(Library)]
    public static partial int libusb_release_interface(nint handle, int number);

    [LibraryImport(Library)]
    public static partial int libusb_control_transfer(nint handle, byte requestType, byte request, ushort value, ushort index, Span<byte> data, ushort length, uint timeoutMs);

    [LibraryImport(Library)]
    public static partial Transfer* libusb_alloc_transfer(int isoPackets);

    [LibraryImport(Library)]
    public static partial void libusb_free_transfer(Transfer* transfer);

    [LibraryImport(Library)]
    public static partial int libusb_submit_transfer(Transfer* transfer);

    [LibraryImport(Library)]
    public static partial int libusb_cancel_transfer(Transfer* transfer);

    [LibraryImport(Library)]
    public static partial int libusb_handle_events_timeout_completed(nint context, in TimeValue timeout, int* completed);

    [LibraryImport(Library)]
    private static partial nint libusb_error_name(int code);

    [StructLayout(LayoutKind.Sequential)]
    public record struct TimeValue(CLong Seconds, CLong Microseconds);

    [StructLayout(LayoutKind.Explicit, Size = 18)]
    public struct DeviceDescriptor
    {
        [FieldOffset(8)]
        public ushort Vendor;

        [FieldOffset(10)]
        public ushort Product;

        [FieldOffset(12)]
        public ushort Release;

        [FieldOffset(16)]
        public byte SerialIndex;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Transfer
    {
        public nint Handle;
        public byte Flags;
        public byte Endpoint;
        public byte Type;
        public uint TimeoutMs;
        public TransferStatus Status;
        public int Length;
        public int ActualLength;
        public delegate* unmanaged<Transfer*, void> Callback;
        public int* UserData;
        public nint Buffer;
        public int IsoPackets;
    }
}
