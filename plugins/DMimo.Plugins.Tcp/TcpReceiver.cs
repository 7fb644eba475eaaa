using System.Net;
using System.Net.Sockets;
using DMimo.Sounding;

namespace DMimo.Plugins.Tcp;

/// <summary>One connection to a front end. Its reads block, so they never wait for a thread pool that processing keeps busy.</summary>
internal sealed class TcpReceiver(string name, DnsEndPoint endPoint, AccessPoint[] aps, TcpSettings settings, StageContext context) : IReceiver
{
    private readonly Dictionary<int, AccessPoint> _apOfChannel = aps.ToDictionary(ap => ap.Channel);

    public string Name => name;

    public IReadOnlyList<AccessPoint> Aps => aps;

    public bool SharesNumbering => settings.SharedNumbering;

    public TimeSpan StallTimeout => TimeSpan.FromSeconds(settings.StallTimeoutS);

    public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using CancellationTokenRegistration closing = cancellationToken.Register(socket.Dispose);
        Connect(socket);
        byte[] header = new byte[TcpFrame.HeaderBytes], body = [];
        var overflowed = new HashSet<int>();
        while (TcpFrame.Parse(Fill(socket, header), name) is { } frame)
        {
            int length = (int)frame.SampleBytes;
            if (body.Length < length + TcpFrame.TrailerBytes)
                body = new byte[length + TcpFrame.TrailerBytes];
            if (!IsGood(Fill(socket, body.AsSpan(0, length + TcpFrame.TrailerBytes))[length..], frame))
                overflowed.Add(frame.Channel);
            else if (_apOfChannel.TryGetValue(frame.Channel, out AccessPoint? ap))
                yield return new(ap, frame.Number, frame.Format, body.AsMemory(0, length)) { LossBefore = overflowed.Remove(frame.Channel) ? "overflow" : null };
            else if (context.Site.Aps.All(other => other.Channel != frame.Channel))
                context.Warn("channel-unused", $"{name} sends channel {frame.Channel}, which no AP is on. It is not recorded.");
        }
    }

    private static Span<byte> Fill(Socket socket, Span<byte> buffer)
    {
        for (int done = 0, count; done < buffer.Length; done += count)
        {
            if ((count = socket.Receive(buffer[done..])) == 0)
                throw new IOException("it closed the connection");
        }

        return buffer;
    }

    private void Connect(Socket socket)
    {
        try
        {
            socket.Connect(endPoint.Host, endPoint.Port);
        }
        catch (SocketException error)
        {
            // The original message ends in the socket's own spelling of the address.
            throw new IOException(new SocketException((int)error.SocketErrorCode).Message, error);
        }
    }

    // Bytes that went missing within a frame move its trailer, so they cannot pass for samples.
    private bool IsGood(ReadOnlySpan<byte> trailer, TcpFrame frame) => trailer.SequenceEqual(TcpFrame.Good) || (trailer.SequenceEqual(TcpFrame.Lost) ? false
        : throw new InputException(name, $"frame {frame.Number} of channel {frame.Channel} does not end in GOOD or LOST after {frame.SampleBytes} bytes", "The front end must send as many samples as it announces."));
}
