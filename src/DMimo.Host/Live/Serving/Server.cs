using System.Net;
using System.Net.Sockets;
using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>Plays a recording over the TCP framing as a front end would. It starts with its first receiver; later ones join where it is.</summary>
internal sealed class Server(TimeProvider time, WarningHandler warn)
{
    private const int MostClients = 64;

    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(30);

    public long Steps { get; private set; }

    /// <summary>The steps that were not sent to a receiver because it was too far behind.</summary>
    public long Dropped { get; private set; }

    /// <summary>The longest that a step was sent after its time.</summary>
    public TimeSpan MostLate { get; private set; }

    /// <summary>Plays to the end, or until it is cancelled. <paramref name="onListening"/> hears of the address once it can be reached.</summary>
    public async Task RunAsync(Playback playback, bool isLooping, IPEndPoint address, Action<EndPoint> onListening, CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var listener = new TcpListener(address);
        var clients = new List<Client>();
        long? start = null;
        try
        {
            await foreach (IReadOnlyList<(TcpFrame Frame, RawInput Input)> step in playback.ReadAsync(isLooping, stop.Token))
            {
                if (start is null)
                {
                    Listen(listener, address);
                    onListening(listener.LocalEndpoint);
                    clients.Add(new(await listener.AcceptSocketAsync(stop.Token), stop.Token));
                }

                TimeSpan early = TimeSpan.FromSeconds(step[0].Frame.Number / step[0].Frame.Format.SnapshotRateHz) - time.GetElapsedTime(start ??= time.GetTimestamp());
                await Task.Delay(early > TimeSpan.Zero ? early : TimeSpan.Zero, time, stop.Token);
                MostLate = -early > MostLate ? -early : MostLate;
                clients.RemoveAll(client => client.Sending.IsCompleted);
                while (clients.Count < MostClients && listener.Pending())
                    clients.Add(new(await listener.AcceptSocketAsync(stop.Token), stop.Token));
                Send(step, clients);
            }

            await Task.WhenAny(Task.WhenAll(clients.Select(client => client.EndAsync())), Task.Delay(LongestFarewell, time, stop.Token));
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(clients.Select(client => client.Sending));
        }
    }

    private static void Listen(TcpListener listener, IPEndPoint address)
    {
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new InputException(address.ToString(), $"it cannot listen here ({error.Message})", "Choose another --port or --address.");
        }
    }

    private void Send(IReadOnlyList<(TcpFrame Frame, RawInput Input)> step, List<Client> clients)
    {
        Steps++;
        Dropped += clients.Count(client => !client.TrySend(step));
        if (Dropped > 0)
            warn("receiver-slow", "A receiver does not keep up, and loses steps.");
    }
}
