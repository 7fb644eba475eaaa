using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Plugins.Nats;

/// <summary>A stream for each route. Nothing old is ever read, so at its limits a stream drops its oldest messages.</summary>
internal sealed class NatsTransport(Server server, CampaignNames names) : ITransport
{
    // A message that went to a server as it died is never answered. The usual time-out would make its node seem dead.
    private static readonly TimeSpan FirstWaitInCluster = TimeSpan.FromSeconds(2);

    private readonly StreamConfig _up = StreamOf(names, "up", 64 << 20);
    private readonly StreamConfig _down = StreamOf(names, "down", 8 << 20);

    public async Task<IAsyncEnumerable<ReadOnlyMemory<byte>>> ListenAsync(MessageRoute route, CancellationToken cancellationToken)
    {
        // Both are made now, so that the first message need not fail for want of its stream.
        await server.PersistAsync((_, token) => server.EnsureAsync(route == MessageRoute.ToCentral ? _down : _up, token), cancellationToken);
        var tail = new StreamTail(server, route == MessageRoute.ToCentral ? _up : _down);
        await tail.AttachAsync(cancellationToken);
        return tail.ReadAsync(CancellationToken.None);
    }

    public Task SendAsync(MessageRoute route, ReadOnlyMemory<byte> message, CancellationToken cancellationToken) => server.PersistAsync(
        async (hasFailed, token) =>
        {
            StreamConfig stream = route == MessageRoute.ToCentral ? _up : _down;
            if (hasFailed)
                await server.EnsureAsync(stream, token);
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(token);
            if (server.IsCluster && !hasFailed)
                limit.CancelAfter(FirstWaitInCluster);
            string subject = stream.Subjects!.First();
            PubAckResponse answer = await server.JetStream.PublishAsync(subject, message, cancellationToken: limit.Token);
            return answer.Error is { Code: 400 } error ? throw new IOException($"The stream {stream.Name} refuses a message of {message.Length} bytes: {error.Description}.")
                : answer.Error is null ? answer : throw new NatsJSApiException(answer.Error);
        },
        cancellationToken);

    public async Task ClearAsync(CancellationToken cancellationToken)
    {
        foreach (StreamConfig stream in new[] { _up, _down })
            await server.TryAsync(token => server.JetStream.DeleteStreamAsync(stream.Name!, token).AsTask(), cancellationToken);
    }

    public IJobBoard Queue(string name) => new WorkQueue(server, names, $"jobs-{CampaignNames.TokenOf(name)}");

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static StreamConfig StreamOf(CampaignNames names, string part, long mostBytes) => new(names.Stream(part), [names.Subject(part)])
    {
        MaxBytes = mostBytes,
        MaxAge = TimeSpan.FromMinutes(10),
        MaxMsgSize = 1 << 20,
        Discard = StreamConfigDiscard.Old,
    };
}
