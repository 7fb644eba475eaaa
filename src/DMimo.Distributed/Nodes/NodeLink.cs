using System.Collections.Concurrent;
using System.Threading.Channels;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>A node's side of the conversation: finds the central unit, joins it, and sorts out the messages that are meant for this node.</summary>
internal sealed class NodeLink(ITransport transport, Profile profile, IReadOnlyList<string> aps, StageContext context, Action<string> say) : IAsyncDisposable
{
    /// <summary>How long a node waits for an answer before it asks again.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly Postbox _postbox = new(transport, MessageRoute.ToCentral);
    private readonly MessageCodec _codec = new(profile.Site);
    private readonly Channel<Message> _inbox = Channel.CreateBounded<Message>(new BoundedChannelOptions(4096) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly ConcurrentQueue<RunWarning> _notes = [];
    private bool _isOpen;
    private long _session;
    private long _key;

    public string Name { get; } = Transports.NameOf(aps);

    /// <summary>False before it has joined, and once another central unit has been heard.</summary>
    public bool IsJoined { get; private set; }

    /// <summary>Waits for the server and for a central unit, however long it takes.</summary>
    /// <exception cref="InputException">The central unit refuses this node.</exception>
    public async Task<Welcome> JoinAsync(NodeTiming timing, CancellationToken cancellationToken)
    {
        if (!_isOpen)
            await _postbox.OpenAsync(Receive, failure => _inbox.Writer.TryComplete(failure), cancellationToken);
        (_isOpen, IsJoined, _session, _key) = (true, false, 0, Transports.NewKey());
        say("Waiting for the central unit.");
        var hello = new Hello(aps, SiteFact.Of(profile), timing) { NodeKey = _key };
        long? knocked = null;
        while (true)
        {
            if (knocked is not { } last || context.Time.GetElapsedTime(last) >= Patience)
            {
                _postbox.Post(new Knock { NodeKey = _key });
                (knocked, hello) = (context.Time.GetTimestamp(), hello with { Session = 0 });
            }

            switch (await TakeAsync(cancellationToken))
            {
                case RollCall call when call.Session != hello.Session:
                    _postbox.Post(hello = hello with { Session = call.Session });
                    break;
                case Welcome welcome when welcome.NodeKey == _key && welcome.Indices.Count == aps.Count:
                    (IsJoined, _session) = (true, welcome.Session);
                    say($"Node {Name} has joined.");
                    return welcome;
            }
        }
    }

    /// <summary>The next message of its central unit; null if none came within <see cref="Patience"/>, or if another unit has taken its place.</summary>
    public async ValueTask<Message?> ReceiveAsync(CancellationToken cancellationToken)
    {
        while (IsJoined && await TakeAsync(cancellationToken) is { } message)
        {
            if (IsOwn(message))
                return message;
        }

        return null;
    }

    /// <summary>The same, without waiting.</summary>
    public Message? TryReceive()
    {
        while (IsJoined && TryTake() is { } message)
        {
            if (IsOwn(message))
                return message;
        }

        return null;
    }

    public void Post(Message message)
    {
        PostNotes();
        _postbox.Post(message with { Session = _session, NodeKey = _key });
    }

    /// <summary>Passes a warning on with the next message. Safe from any thread.</summary>
    public void Note(RunWarning warning) => _notes.Enqueue(warning);

    public ValueTask DisposeAsync()
    {
        if (IsJoined)
            PostNotes();
        return _postbox.DisposeAsync();
    }

    private void PostNotes()
    {
        while (_notes.TryDequeue(out RunWarning? warning))
            _postbox.Post(new Note(warning) { Session = _session, NodeKey = _key });
    }

    private bool IsOwn(Message message)
    {
        IsJoined &= message is not RollCall || message.Session == _session;
        return message.Session == _session && message is not RollCall;
    }

    private void Receive(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            if (_codec.Decode(bytes.Span) is var message && (message.NodeKey == 0 || message.NodeKey == Volatile.Read(ref _key)))
                _inbox.Writer.TryWrite(message);
        }
        catch (InvalidDataException error)
        {
            context.Warn("message-ignored", $"A message is ignored, because {error.Message}.");
        }
    }

    private Message? TryTake()
    {
        if (!_inbox.Reader.TryRead(out Message? message) && _inbox.Reader.Completion.IsCompleted)
            _inbox.Reader.Completion.GetAwaiter().GetResult();
        return message is Refusal refusal && refusal.NodeKey == _key
            ? throw new InputException($"node {Name}", $"the central unit refuses it, because {refusal.Problem}", refusal.Cure)
            : message;
    }

    private async ValueTask<Message?> TakeAsync(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (TryTake() is { } message)
            return message;
        using var patience = new CancellationTokenSource(Patience, context.Time);
        using CancellationTokenRegistration cancelling = cancellationToken.Register(patience.Cancel);
        await ((Task)_inbox.Reader.WaitToReadAsync(patience.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
        return TryTake();
    }
}
