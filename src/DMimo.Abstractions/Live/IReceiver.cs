namespace DMimo;

/// <summary>One device or connection of an <see cref="ILiveSource"/>.</summary>
public interface IReceiver
{
    /// <summary>How messages and the recording name it, such as an address or a serial number.</summary>
    string Name { get; }

    /// <summary>The APs that it delivers.</summary>
    IReadOnlyList<AccessPoint> Aps { get; }

    /// <summary>
    /// True if a <see cref="RawSnapshot.Number"/> means the same instant on every such receiver and after a reconnection.
    /// Otherwise each connection's first snapshot is placed by the time at which it arrives.
    /// </summary>
    bool SharesNumbering => false;

    /// <summary>The silence after which the host reconnects. The first snapshot of a connection may take a minute longer.</summary>
    TimeSpan StallTimeout => TimeSpan.FromSeconds(3);

    /// <summary>
    /// Opens the device, yields snapshots as they arrive, and closes it when the enumeration is disposed of. It has a thread of
    /// its own and may block, but must end soon after cancellation. Ending by itself means that there will be no more data.
    /// After any exception the host calls it again, with back-off, while the other receivers go on.
    /// </summary>
    /// <exception cref="InputException">The set-up is wrong. At the start, this ends the capture.</exception>
    IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken);
}
