using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace DMimo.Plugins.Dashboard;

/// <summary>Kestrel without the generic host, which would take over Ctrl+C and let environment variables move the address.</summary>
internal sealed class WebServer : IDisposable
{
    private readonly KestrelServer _kestrel;

    /// <summary>Starts to listen.</summary>
    public WebServer(IPEndPoint endPoint, Func<HttpContext, Task> handle)
    {
        var options = new KestrelServerOptions { AddServerHeader = false, Limits = { MaxConcurrentConnections = 100, MaxRequestBodySize = 1024, MaxResponseBufferSize = 16 << 10 } };
        ListenOptions? listener = null;
        options.Listen(endPoint, made => (listener = made).Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportOptions { MaxWriteBufferSize = 16 << 10, CreateBoundListenSocket = SmallBuffered };
        _kestrel = new(Options.Create(options), new SocketTransportFactory(Options.Create(sockets), NullLoggerFactory.Instance), NullLoggerFactory.Instance);
        try
        {
            Task.Run(() => _kestrel.StartAsync(new Application(handle), CancellationToken.None)).GetAwaiter().GetResult();
        }
        catch
        {
            _kestrel.Dispose();
            throw;
        }

        Port = listener!.IPEndPoint!.Port;
    }

    public int Port { get; }

    /// <summary>Lets responses end, and cuts off those that have not when the patience runs out.</summary>
    public Task StopAsync(CancellationToken patience) => _kestrel.StopAsync(patience);

    public void Dispose() => _kestrel.Dispose();

    // With the system's own buffer, a slow link would show frames that are many seconds old.
    private static Socket SmallBuffered(EndPoint endPoint)
    {
        Socket socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        socket.SendBufferSize = 32 << 10;
        return socket;
    }

    private sealed class Application(Func<HttpContext, Task> handle) : IHttpApplication<HttpContext>
    {
        public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

        public Task ProcessRequestAsync(HttpContext context) => handle(context);

        public void DisposeContext(HttpContext context, Exception? exception)
        {
        }
    }
}
