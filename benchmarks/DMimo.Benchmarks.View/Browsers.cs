using System.Net;
using System.Net.Sockets;

namespace DMimo.Benchmarks.View;

/// <summary>What the server sees of a browser on another machine. Nothing is drawn, since that would take this machine's cores.</summary>
internal static class Browsers
{
    public static async Task ReadingAsync(Uri url, Task toolExit)
    {
        using Socket socket = await SubscribeAsync(url, bufferBytes: 1 << 16);
        using var lines = new StreamReader(new NetworkStream(socket));
        int frames = 0;
        while (await lines.ReadLineAsync() is { } line)
            frames += line == "event: frame" ? 1 : 0;
        await toolExit;
        if (frames < 3)
            throw new InvalidOperationException("The live view sent no frames.");
    }

    public static async Task StalledAsync(Uri url, Task toolExit)
    {
        using Socket socket = await SubscribeAsync(url, bufferBytes: 1024);
        await toolExit;
    }

    private static async Task<Socket> SubscribeAsync(Uri url, int bufferBytes)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = bufferBytes };
        await socket.ConnectAsync(IPAddress.Loopback, url.Port);
        await socket.SendAsync("GET /events HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"u8.ToArray());
        return socket;
    }
}
