using System.Net;
using System.Net.Sockets;

namespace DMimo.Plugins.JsonLines;

/// <summary>A datagram for each step. It never waits, and a receiver that is away or a network that is down does not stop the run.</summary>
internal sealed class UdpSink(IPEndPoint target, WarningHandler warn) : ISink, IDisposable
{
    private readonly LineEncoder _encoder = new();
    private readonly Socket _socket = new(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false, EnableBroadcast = target.AddressFamily == AddressFamily.InterNetwork };

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        try
        {
            _socket.SendTo(_encoder.Encode(result), target);
        }
        catch (SocketException error)
        {
            warn("output-failed", $"Some steps were not sent to {target} over UDP ({error.Message.TrimEnd('.')}).");
        }

        return ValueTask.CompletedTask;
    }

    public void Dispose() => _socket.Dispose();
}
