using System.Net;
using System.Net.Sockets;
using System.Text;

namespace DMimo.Tests.Live.Rig;

/// <summary>A front end on the loopback address that writes frames as docs/tcp.md describes them, without the product's writer.</summary>
internal sealed class FakeFrontEnd : IDisposable
{
    public const string Settings = "plugin: tcp, fft_size: 16, tones: 13, sample_rate_hz: 1e6";
    public const int Samples = 2 * 16;
    public const int RateHz = 10;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<Socket> _connections = [];

    public FakeFrontEnd() => _listener.Start();

    public string Address => _listener.LocalEndpoint.ToString();

    public bool IsCalled => _listener.Pending();

    /// <summary>Samples that differ from those of every other snapshot.</summary>
    public static byte[] SamplesOf(long number)
    {
        byte[] bytes = new byte[4 * Samples];
        new Random((int)number).NextBytes(bytes);
        return bytes;
    }

    public static byte[] FrameOf(int channel, long number, string trailer = "GOOD", double carrierHz = 2.4e9)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write("DMIM"u8);
        foreach (int field in new[] { 1, 0, channel, 1 })
            writer.Write((ushort)field);
        writer.Write(Samples);
        writer.Write("ci16_le\0"u8);
        writer.Write(number);
        foreach (double field in new[] { 1e6, carrierHz, RateHz })
            writer.Write(field);
        writer.Write(SamplesOf(number));
        writer.Write(Encoding.ASCII.GetBytes(trailer));
        return bytes.ToArray();
    }

    public async Task AcceptAsync() => _connections.Add(await _listener.AcceptSocketAsync(TestContext.Current.CancellationToken).AsTask().WaitAsync(Wait.Longest));

    public void Send(ReadOnlySpan<byte> bytes)
    {
        _connections[^1].NoDelay = true;
        _connections[^1].Send(bytes);
    }

    public void End() => Send([.. "DMIM"u8, 1, .. new byte[51]]);

    public void Reset() => _connections[^1].Close(0);

    public void Dispose()
    {
        _connections.ForEach(connection => connection.Dispose());
        _listener.Dispose();
    }
}
