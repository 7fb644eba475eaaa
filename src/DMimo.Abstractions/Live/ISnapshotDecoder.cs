namespace DMimo;

/// <summary>Turns one AP's raw snapshots into channel responses.</summary>
public interface ISnapshotDecoder
{
    /// <summary>
    /// Decodes one snapshot, which the caller disposes of. Calls come one at a time, and only for steps in which the AP is active,
    /// so the result should not depend on earlier calls.
    /// </summary>
    Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes);
}
