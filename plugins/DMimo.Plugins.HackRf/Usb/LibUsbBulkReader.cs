using System.Runtime.InteropServices;
using static DMimo.Plugins.HackRf.Usb.LibUsbApi;

namespace DMimo.Plugins.HackRf.Usb;

/// <summary>A ring of asynchronous bulk transfers. An endpoint fills them in the order in which they were submitted.</summary>
internal sealed unsafe class LibUsbBulkReader : IBulkReader
{
    // Longer than a whole ring takes at the lowest rate. A transfer that times out keeps what it has.
    private const uint TimeoutMs = 1000;

    private static readonly TimeValue Moment = new(new(0), new(100_000));

    private readonly nint _context;
    private readonly Transfer*[] _ring;
    private readonly byte[][] _buffers;
    private int _next;
    private int? _lent;

    public LibUsbBulkReader(nint context, nint handle, byte endpoint, int transferBytes, int transfers)
    {
        (_context, _ring) = (context, new Transfer*[transfers]);
        _buffers = [.. Enumerable.Range(0, transfers).Select(_ => GC.AllocateArray<byte>(transferBytes, pinned: true))];
        try
        {
            for (int i = 0; i < transfers; i++)
            {
                Transfer* transfer = _ring[i] = libusb_alloc_transfer(0);
                transfer->Handle = handle;
                (transfer->Endpoint, transfer->Type, transfer->TimeoutMs) = (endpoint, BulkType, TimeoutMs);
                (transfer->Buffer, transfer->Length) = (Marshal.UnsafeAddrOfPinnedArrayElement(_buffers[i], 0), transferBytes);
                transfer->Callback = &OnDone;
                transfer->UserData = (int*)NativeMemory.Alloc(sizeof(int));
                Submit(transfer);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ReadOnlyMemory<byte> Read()
    {
        if (_lent is { } lent)
            Submit(_ring[lent]);
        _lent = null;
        Transfer* transfer = _ring[_next];
        if (HandleEvents(transfer) is not ErrorInterrupted and int result)
            Check(result);
        if (!IsDone(transfer))
            return default;
        if (transfer->Status is not (TransferStatus.Completed or TransferStatus.TimedOut))
            throw new IOException(transfer->Status == TransferStatus.NoDevice ? "it was unplugged" : $"a USB transfer failed ({transfer->Status})");
        (_lent, _next) = (_next, (_next + 1) % _ring.Length);
        return _buffers[_lent.Value].AsMemory(0, transfer->ActualLength);
    }

    // Cancelling is asynchronous too: a transfer may be freed only after its callback.
    public void Dispose()
    {
        foreach (Transfer* transfer in _ring)
            _ = transfer is null || IsDone(transfer) ? 0 : libusb_cancel_transfer(transfer);
        foreach (Transfer* transfer in _ring)
        {
            if (transfer is null)
                continue;
            while (!IsDone(transfer))
                HandleEvents(transfer);
            NativeMemory.Free(transfer->UserData);
            libusb_free_transfer(transfer);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnDone(Transfer* transfer) => *transfer->UserData = 1;

    private static bool IsDone(Transfer* transfer) => *transfer->UserData != 0;

    private static void Submit(Transfer* transfer)
    {
        int result = libusb_submit_transfer(transfer);

        // Callbacks run on this thread, within later calls.
        *transfer->UserData = result < 0 ? 1 : 0;
        Check(result);
    }

    private int HandleEvents(Transfer* awaited) => libusb_handle_events_timeout_completed(_context, Moment, awaited->UserData);
}
