using System.IO.Pipelines;
using System.Net.Sockets;
using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>One receiver of a server. Like a real front end, the server never waits for it: what does not fit in its buffer is lost.</summary>
internal sealed class Client
{
    private const int BufferBytes = 256 << 20;

    private readonly Pipe _pipe = new(new(pauseWriterThreshold: BufferBytes, resumeWriterThreshold: BufferBytes / 2, minimumSegmentSize: 1 << 19, useSynchronizationContext: false));
    private Task _room = Task.CompletedTask;

    public Client(Socket socket, CancellationToken cancellationToken)
    {
        socket.NoDelay = true;
        Sending = SendAsync(socket, cancellationToken);
    }

    /// <summary>Ends when all is sent or the receiver has gone.</summary>
    public Task Sending { get; }

    /// <summary>Queues a step, or returns false if the receiver is too far behind.</summary>
    public bool TrySend(IReadOnlyList<(TcpFrame Frame, RawInput Input)> step)
    {
        if (!_room.IsCompleted)
            return false;
        foreach ((TcpFrame frame, RawInput input) in step)
            frame.Write(_pipe.Writer, input.Samples);
        _room = _pipe.Writer.FlushAsync().AsTask();
        return true;
    }

    public async Task EndAsync()
    {
        await _room;
        TcpFrame.WriteEnd(_pipe.Writer);
        await _pipe.Writer.CompleteAsync();
        await Sending;
    }

    private async Task SendAsync(Socket socket, CancellationToken cancellationToken)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        await _pipe.Reader.CopyToAsync(stream, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _pipe.Reader.CompleteAsync();
    }
}
