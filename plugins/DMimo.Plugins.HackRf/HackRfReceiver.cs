using DMimo.Plugins.HackRf.Usb;
using DMimo.Sounding;

namespace DMimo.Plugins.HackRf;

/// <summary>
/// One HackRF. Its samples have no time stamps, and it says only that it dropped some, not where. So a snapshot goes on only after
/// the board has denied any shortfall, and after one, receiving starts afresh, which also returns the switch to its first port.
/// </summary>
internal sealed class HackRfReceiver(string serial, AccessPoint ap, SoundingPlan plan, CakePort[] ports, HackRfSettings settings, IUsb usb, TimeProvider time) : IReceiver
{
    // Four boards then stay well within the 16 MiB that Linux allows for all USB transfers.
    private const int Transfers = 8;

    public string Name => $"HackRF {serial}".TrimEnd();

    public IReadOnlyList<AccessPoint> Aps => [ap];

    public bool SharesNumbering => settings.FrontEnd.SharedStart != SharedStart.None;

    public TimeSpan StallTimeout => TimeSpan.FromSeconds(3 + 1 / settings.SnapshotRateHz);

    public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
    {
        using IUsbDevice device = Open();
        device.Claim();
        var board = new Board(device);
        SampleFormat format = plan.FormatOf("ci8", settings.SampleRateHz, Math.Round(plan.CarrierHz));
        board.Configure(settings, (long)format.CarrierHz, isTriggered: SharesNumbering);
        board.Switch(ports, plan.SlotSamples);
        var cutter = new SnapshotCutter(ap, format, plan.PeriodSamples(format.SampleRateHz));
        long? firstStart = null;
        while (!cancellationToken.IsCancellationRequested)
        {
            // The board's buffer lasts a millisecond, so the transfers wait before it starts.
            using IBulkReader reader = device.StartReading(Board.Endpoint, Board.TransferBytes, Transfers);
            try
            {
                board.SetReceiving(true);
                if (!SharesNumbering)
                    cutter.StartAfter(time.GetElapsedTime(firstStart ??= time.GetTimestamp()));
                foreach (RawSnapshot snapshot in Stream(board, reader, cutter, cancellationToken))
                    yield return snapshot;
            }
            finally
            {
                Stop(board);
            }

            cutter.Discard("overflow");
        }
    }

    private static void Stop(Board board)
    {
        try
        {
            board.SetReceiving(false);
        }
        catch (IOException)
        {
            // It was unplugged, which the failure before this one tells.
        }
    }

    private IEnumerable<RawSnapshot> Stream(Board board, IBulkReader reader, SnapshotCutter cutter, CancellationToken cancellationToken)
    {
        bool awaitsTrigger = SharesNumbering;
        while (!cancellationToken.IsCancellationRequested)
        {
            ReadOnlyMemory<byte> block = reader.Read();
            if (block.IsEmpty)
                continue;

            // The trigger is a pulse per second, so the computer's clock only has to name the second.
            if (awaitsTrigger)
                cutter.StartAt((long)Math.Round(time.GetUtcNow().ToUnixTimeMilliseconds() / 1e3 - block.Length / 2 / settings.SampleRateHz));
            awaitsTrigger = false;
            cutter.Add(block.Span);
            if (board.Shortfalls > 0)
                yield break;
            foreach (RawSnapshot snapshot in cutter.Release(0))
                yield return snapshot;
        }
    }

    private IUsbDevice Open()
    {
        UsbAddress[] attached = Board.Attached(usb);
        if (serial.Length == 0 && attached.Length > 1)
            throw new InputException(Name, $"{attached.Length} are attached", "Give source.device the serial number that dmimo devices prints.");
        Exception? failure = null;
        foreach (UsbAddress address in attached)
        {
            try
            {
                IUsbDevice device = Board.Open(usb, address);
                if (device.Serial.EndsWith(serial, StringComparison.OrdinalIgnoreCase))
                    return device;
                device.Dispose();
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                failure = error;
            }
        }

        throw failure ?? new IOException("it is not attached");
    }
}
