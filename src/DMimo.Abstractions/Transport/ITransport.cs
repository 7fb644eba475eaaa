namespace DMimo;

/// <summary>Which way a message travels.</summary>
public enum MessageRoute
{
    /// <summary>From a node to the central unit.</summary>
    ToCentral,

    /// <summary>From the central unit to all nodes.</summary>
    ToNodes,
}

/// <summary>
/// Carries one campaign's messages between machines, and knows nothing of what they say. It waits for a server that is away and
/// reconnects by itself. A message may come twice, and is lost if the server loses its store.
/// </summary>
public interface ITransport : IAsyncDisposable
{
    /// <summary>The messages that are sent once the task has completed. Each is valid until the next is asked for.</summary>
    /// <exception cref="InputException">The server refuses this client, or cannot store messages.</exception>
    Task<IAsyncEnumerable<ReadOnlyMemory<byte>>> ListenAsync(MessageRoute route, CancellationToken cancellationToken);

    /// <summary>Completes when the server has stored the message.</summary>
    Task SendAsync(MessageRoute route, ReadOnlyMemory<byte> message, CancellationToken cancellationToken);

    /// <summary>Frees what the server holds for both routes.</summary>
    Task ClearAsync(CancellationToken cancellationToken);

    /// <summary>The queue that all workers share who give the same name.</summary>
    IJobBoard Queue(string name);
}

/// <summary>The settings of every transport plugin, which come from the command line.</summary>
public sealed class TransportSettings
{
    /// <summary>Where the server is.</summary>
    public required string Url { get; init; }

    /// <summary>Keeps runs on one server apart. Any text.</summary>
    public required string Campaign { get; init; }

    /// <summary>The transport's name; null for the default.</summary>
    internal string? Plugin { get; init; }
}
