using System.Buffers;
using System.Net;
using System.Net.Sockets;
using DMimo.Sounding;

namespace DMimo.Tests.Plugins.Rig;

/// <summary>A front end on loopback that sends every connection the same 20 steps of noise for the scene's four APs.</summary>
internal sealed class FrameServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ArrayBufferWriter<byte> _frames = new();

    public FrameServer()
    {
        var format = new SampleFormat { DataType = "ci16_le", SampleCount = 16 * 256, SampleRateHz = 500e6, CarrierHz = 5.6e9, SnapshotRateHz = 10 };
        (Random random, byte[] samples) = (new(1), new byte[4 * format.SampleCount]);
        for (int i = 0; i < 20 * 4; i++)
        {
            random.NextBytes(samples);
            new TcpFrame(i % 4, i / 4, format).Write(_frames, samples);
        }

        TcpFrame.WriteEnd(_frames);
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public EndPoint Address => _listener.LocalEndpoint;

    public void Dispose() => _listener.Dispose();

    // It ends when the listener is disposed of.
    private async Task ServeAsync()
    {
        while (true)
        {
            using TcpClient client = await _listener.AcceptTcpClientAsync();
            try
            {
                await client.GetStream().WriteAsync(_frames.WrittenMemory);
            }
            catch (IOException)
            {
                // Some checks hang up early.
            }
        }
    }
}
