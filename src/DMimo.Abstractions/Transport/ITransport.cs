namespace DMimo;

/// <summary>Which way a message travels.</summary>
internal enum Route
{
    ToCentral,
    ToNodes,
}

/// <summary>
/// Carries one campaign's messages between machines, and knows nothing of what they say. It waits for a server that is away and
/// reconnects by itself. A message may come twice, and is lost if the server loses its store.
/// </summary>
internal interface ITransport : IAsyncDisposable
{
    /// <summary>The messages that are sent once the task has completed. Each is valid until the next is asked for.</summary>
    /// <exception cref="InputException">The server refuses this client, or cannot store messages.</exception>
    Task<IAsyncEnumerable<ReadOnlyMemory<byte>>> ListenAsync(Route route, CancellationToken cancellationToken);

    /// <summary>Completes when the server has stored the message.</summary>
    Task SendAsync(Route route, ReadOnlyMemory<byte> message, CancellationToken cancellationToken);

    /// <summary>Frees what the server holds for both routes.</summary>
    Task ClearAsync(CancellationToken cancellationToken);

    /// <summary>The queue that all workers share who give the same name.</summary>
    IWorkQueue Queue(string name);
}

/// <summary>Where the server is, and which of its campaigns is meant.</summary>
internal sealed class TransportSettings
{
    public required string Url { get; init; }

    public required string Campaign { get; init; }
}
