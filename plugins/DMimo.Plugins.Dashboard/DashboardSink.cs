using System.Net;
using System.Net.Sockets;
using DMimo.Formats.Text;

namespace DMimo.Plugins.Dashboard;

/// <summary>The pipeline only leaves its latest step in <see cref="LiveState"/>. Browsers take it from there at their own pace.</summary>
internal sealed class DashboardSink : ISink, IAsyncDisposable
{
    // Enough for a browser that is reading to get the last frame. It counts from the last step, and so passes while the report is written.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);

    private readonly CancellationTokenSource _patience = new();
    private readonly LiveState _state;
    private readonly WebServer _server;
    private Task? _stopped;

    public DashboardSink(DashboardSettings settings, StageContext context)
    {
        IPAddress address = AddressOf(settings.Address)
            ?? throw context.BadSetting("address", $"{Spelling.Quote(settings.Address)} is not an IP address", "Write it like 127.0.0.1, or 0.0.0.0 for all addresses. The port has its own setting.");
        var gate = Gate.For(address, settings);
        _state = new(context.Site, context.Time);
        try
        {
            _server = new(new(address, settings.Port), new Endpoints(gate, _state, new(context.Site, _state, context.Control), context).HandleAsync);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw context.BadSetting(
                error is SocketException { SocketErrorCode: SocketError.AddressNotAvailable or SocketError.AddressFamilyNotSupported } ? "address" : "port",
                $"the live view cannot listen on {new IPEndPoint(address, settings.Port)} ({error.GetBaseException().Message.TrimEnd('.')})",
                "Choose a free port with --dashboard-port, and an address of this machine.");
        }

        string host = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? $"{Dns.GetHostName()}:{_server.Port}" : new IPEndPoint(address, _server.Port).ToString();

        // A token from a file is the user's secret, and stays out of logs.
        Url = $"http://{host}/" + (gate.Token is null ? "" : settings.TokenFile is null ? $"?token={gate.Token}" : $"?token=… (the token is in {settings.TokenFile})");
    }

    /// <summary>What to tell the user.</summary>
    public string Url { get; }

    public int Port => _server.Port;

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        _state.Add(result);
        return ValueTask.CompletedTask;
    }

    public ValueTask CompleteAsync()
    {
        if (!_state.Finished.IsCompleted)
            _patience.CancelAfter(Grace);
        _state.Finish();
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync() => new(_stopped ??= StopAsync());

    private async Task StopAsync()
    {
        await CompleteAsync();
        using (_patience)
        using (_server)
            await _server.StopAsync(_patience.Token);
    }

    // IPAddress would also take "8350" as 0.0.32.158, and drop the port of "[::1]:80".
    private static IPAddress? AddressOf(string text) =>
        text.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : IPAddress.TryParse(text, out IPAddress? address) && (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() == text : !text.Contains("]:", StringComparison.Ordinal)) ? address
        : null;
}
