namespace DMimo;

/// <summary>
/// A source that receives from devices. It says how to get raw snapshots and how to decode them. The host does the rest: it
/// reconnects, lines up the APs, records, skips steps when processing is too slow, and replays what it recorded through the same decoder.
/// </summary>
public interface ILiveSource : ISource
{
    /// <summary>A receiver for each device or connection that can fail on its own. Each AP belongs to one. This opens nothing.</summary>
    /// <exception cref="InputException">A setting that only live reception needs is missing or wrong.</exception>
    IReadOnlyList<IReceiver> CreateReceivers();

    /// <summary>The decoder of one AP's snapshots, live or recorded.</summary>
    /// <exception cref="InputException">The format does not fit the profile.</exception>
    ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format);

    /// <summary>Is asked only for recordings that the host did not capture. Implement it if the device has a file format of its own.</summary>
    IAsyncEnumerable<SourceStep> ISource.ReadAsync(Recording recording, CancellationToken cancellationToken) => throw new InputException(
        recording.Path.Length > 0 ? recording.Path : "RECORDING", "there is no captured recording here", "Name the folder 'recording' that dmimo capture wrote.");
}
