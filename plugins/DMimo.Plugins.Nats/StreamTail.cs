using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Plugins.Nats;

/// <summary>Follows a stream from its present end. After a break it goes on behind the last message that it has had.</summary>
internal sealed class StreamTail(Server server, StreamConfig config)
{
    private static readonly NatsJSFetchOpts Batch = new() { MaxMsgs = 512, Expires = TimeSpan.FromSeconds(1) };

    private INatsJSConsumer? _consumer;
    private ulong? _next;
    private DateTimeOffset? _created;

    public async Task AttachAsync(CancellationToken cancellationToken) => _consumer = await server.PersistAsync(
        async (_, token) =>
        {
            INatsJSStream stream = await server.EnsureAsync(config, token);

            // A stream that ends before the last message that came from it is a new one, in which all is unread.
            // A copy of the same stream may only be behind, while it takes over from a lost server.
            ulong end = (ulong)stream.Info.State.LastSeq + 1;
            bool isCopy = stream.Info.Config.NumReplicas > 1 && stream.Info.Created == _created;
            _next = _next > end && !isCopy ? 1 : _next ?? end;
            _created = stream.Info.Created;

            // No replicas: this reader knows its place, and makes a new consumer if the old one's server is lost.
            var consumer = new ConsumerConfig
            {
                DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                OptStartSeq = _next.Value,
                AckPolicy = ConsumerConfigAckPolicy.None,
                MemStorage = true,
                NumReplicas = 1,
                InactiveThreshold = TimeSpan.FromSeconds(30),
            };
            return await stream.CreateOrUpdateConsumerAsync(consumer, token);
        },
        cancellationToken);

    public async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (true)
        {
            if (_consumer is null)
                await AttachAsync(cancellationToken);
            using CancellationTokenSource limit = server.Limit(cancellationToken);
            await using IAsyncEnumerator<INatsJSMsg<NatsMemoryOwner<byte>>> batch = _consumer!.FetchAsync<NatsMemoryOwner<byte>>(Batch, cancellationToken: limit.Token).GetAsyncEnumerator(limit.Token);
            for (bool isFirst = true; await NextAsync(batch, isFirst, limit.Token, cancellationToken); isFirst = false)
            {
                using NatsMemoryOwner<byte> bytes = batch.Current.Data;
                _next = batch.Current.Metadata?.Sequence.Stream + 1 ?? _next;
                yield return bytes.Memory;
            }

            cancellationToken.ThrowIfCancellationRequested();
            if (limit.IsCancellationRequested)
                _consumer = null;
        }
    }

    private async ValueTask<bool> NextAsync(IAsyncEnumerator<INatsJSMsg<NatsMemoryOwner<byte>>> batch, bool isFirst, CancellationToken limit, CancellationToken cancellationToken)
    {
        try
        {
            if (await batch.MoveNextAsync())
                return true;

            // A consumer that is gone is as silent as one that has nothing.
            if (isFirst)
                await _consumer!.RefreshAsync(limit);
        }
        catch (Exception error) when (Server.IsPassing(error, cancellationToken))
        {
            _consumer = null;
        }

        return false;
    }
}
