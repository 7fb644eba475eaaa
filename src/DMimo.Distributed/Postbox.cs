using System.Threading.Channels;

namespace DMimo.Distributed;

/// <summary>One machine's end of a campaign. Posting never waits: if the server stays away, the oldest messages give way.</summary>
internal sealed class Postbox(ITransport transport, MessageRoute outgoing) : IAsyncDisposable
{
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(5);

    private readonly Channel<Message> _waiting = Channel.CreateBounded<Message>(new BoundedChannelOptions(1024) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });
    private readonly CancellationTokenSource _stopListening = new();
    private readonly CancellationTokenSource _stopSending = new();
    private Task _listening = Task.CompletedTask;
    private Task _sending = Task.CompletedTask;
    private Task _echoing = Task.CompletedTask;

    private MessageRoute Incoming => outgoing == MessageRoute.ToNodes ? MessageRoute.ToCentral : MessageRoute.ToNodes;

    /// <summary>Waits for the server, and from then on hands over each message, one at a time.</summary>
    /// <param name="receive">Takes the bytes, which it must not keep.</param>
    /// <param name="fail">Hears that the transport has given up for good.</param>
    /// <param name="cancellationToken">Ends the wait for the server.</param>
    public async Task OpenAsync(Action<ReadOnlyMemory<byte>> receive, Action<Exception> fail, CancellationToken cancellationToken)
    {
        IAsyncEnumerable<ReadOnlyMemory<byte>> incoming = await transport.ListenAsync(Incoming, cancellationToken);
        _listening = Start(fail, async () =>
        {
            await foreach (ReadOnlyMemory<byte> bytes in incoming.WithCancellation(_stopListening.Token))
                receive(bytes);
        });
        _sending = Start(fail, async () =>
        {
            await foreach (Message message in _waiting.Reader.ReadAllAsync(_stopSending.Token))
                await transport.SendAsync(outgoing, MessageCodec.Encode(message), _stopSending.Token);
        });
    }

    /// <summary>Sends a message to this very postbox again and again, until it closes.</summary>
    public void StartEcho(Message echo, TimeSpan interval, TimeProvider time, Action<Exception> fail) =>
        _echoing = Start(fail, async () =>
        {
            while (true)
            {
                await transport.SendAsync(Incoming, MessageCodec.Encode(echo), _stopListening.Token);
                await Task.Delay(interval, time, _stopListening.Token);
            }
        });

    public void Post(Message message) => _waiting.Writer.TryWrite(message);

    /// <summary>Stops listening, and gives what still waits a moment to leave.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopListening.CancelAsync();
        _waiting.Writer.TryComplete();
        _stopSending.CancelAfter(LongestFarewell);
        await Task.WhenAll(_listening, _sending, _echoing);
        _stopListening.Dispose();
        _stopSending.Dispose();
    }

    private static Task Start(Action<Exception> fail, Func<Task> work) => Task.Run(async () =>
    {
        try
        {
            await work();
        }
        catch (OperationCanceledException)
        {
            // The postbox is closing.
        }
        catch (Exception error)
        {
            fail(error);
        }
    });
}
