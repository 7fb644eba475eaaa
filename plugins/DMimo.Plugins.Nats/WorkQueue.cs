using System.Globalization;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Plugins.Nats;

/// <summary>A JetStream work queue with a subject for each job, which takes no second message while it holds one.</summary>
internal sealed class WorkQueue(Server server, CampaignNames names, string part) : IJobBoard
{
    private const int SubjectIsFull = 10077;

    private static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(5);

    private readonly StreamConfig _config = new(names.Stream(part), [names.Subject($"{part}.*")])
    {
        Retention = StreamConfigRetention.Workqueue,
        MaxBytes = 16 << 20,
        MaxMsgSize = 1024,
        MaxMsgsPerSubject = 1,
        Discard = StreamConfigDiscard.New,
        DiscardNewPerSubject = true,
    };

    private INatsJSConsumer? _consumer;

    public Task OfferAsync(int job, CancellationToken cancellationToken) => server.PersistAsync(
        async (hasFailed, token) =>
        {
            await AttachAsync(hasFailed, token);
            string number = job.ToString(CultureInfo.InvariantCulture);
            PubAckResponse answer = await server.JetStream.PublishAsync(names.Subject($"{part}.{number}"), number, cancellationToken: token);
            return answer.Error is null or { ErrCode: SubjectIsFull } ? answer : throw new NatsJSApiException(answer.Error);
        },
        cancellationToken);

    public Task<IJobLease?> TakeAsync(CancellationToken cancellationToken) => server.PersistAsync<IJobLease?>(
        async (hasFailed, token) =>
        {
            INatsJSConsumer consumer = await AttachAsync(hasFailed, token);
            if (await consumer.NextAsync<string>(opts: new() { Expires = TimeSpan.FromSeconds(1) }, cancellationToken: token) is { } message)
                return new Lease(server, message);
            _consumer = null;
            return null;
        },
        cancellationToken);

    public Task ClearAsync(CancellationToken cancellationToken) => server.TryAsync(token => server.JetStream.DeleteStreamAsync(_config.Name!, token).AsTask(), cancellationToken);

    private async Task<INatsJSConsumer> AttachAsync(bool hasFailed, CancellationToken cancellationToken)
    {
        if (_consumer is not null && !hasFailed)
            return _consumer;
        INatsJSStream stream = await server.EnsureAsync(_config, cancellationToken);
        return _consumer = await stream.CreateOrUpdateConsumerAsync(new("workers") { AckPolicy = ConsumerConfigAckPolicy.Explicit, AckWait = LeaseTime }, cancellationToken);
    }

    private sealed class Lease : IJobLease
    {
        private readonly Server _server;
        private readonly INatsJSMsg<string> _message;
        private readonly PeriodicTimer _heartbeat = new(LeaseTime / 5);
        private readonly Task _renewing;

        public Lease(Server server, INatsJSMsg<string> message)
        {
            (_server, _message) = (server, message);
            _renewing = RenewAsync();
        }

        /// <summary>-1 if the message names no job.</summary>
        public int Job => int.TryParse(_message.Data, NumberStyles.None, CultureInfo.InvariantCulture, out int job) ? job : -1;

        public Task FinishAsync() => _server.TryAsync(token => _message.AckAsync(new() { DoubleAck = true }, token).AsTask(), CancellationToken.None);

        public async ValueTask DisposeAsync()
        {
            _heartbeat.Dispose();
            await _renewing;
        }

        private async Task RenewAsync()
        {
            while (await _heartbeat.WaitForNextTickAsync())
                await _server.TryAsync(token => _message.AckProgressAsync(cancellationToken: token).AsTask(), CancellationToken.None);
        }
    }
}
