using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>A real server on a free port of loopback, with a store of its own.</summary>
internal sealed class NatsServer : IDisposable
{
    private static readonly ConcurrentDictionary<int, bool> GivenPorts = [];

    private readonly DirectoryInfo _store = Directory.CreateTempSubdirectory("dmimo-nats-");
    private readonly string[] _options;
    private readonly int _port;
    private Process? _process;

    /// <summary>Takes a port, and starts nothing yet.</summary>
    public NatsServer(params string[] options) => (_options, _port) = (options, FreePort());

    /// <summary>The server's program, or null if it is not installed. Debian keeps it outside a user's path.</summary>
    public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nats-server.exe" : "nats-server")).FirstOrDefault(File.Exists);

    public string Url => $"nats://127.0.0.1:{_port}";

    public bool IsRunning => _process is not null;

    /// <summary>Never the same twice: the system offers a port again while its server has not started, or is dead.</summary>
    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, 0);
            listener.Start();
            int port = ((IPEndPoint)listener.LocalEndpoint).Port;
            if (GivenPorts.TryAdd(port, true))
                return port;
        }
    }

    public NatsServer Start(bool hasJetStream = true)
    {
        string[] jetStream = hasJetStream ? ["-js", "-sd", _store.FullName] : [];
        var start = new ProcessStartInfo(Program ?? throw new FileNotFoundException("nats-server is not installed."), ["-a", "127.0.0.1", "-p", $"{_port}", .. jetStream, .. _options]) { RedirectStandardError = true };
        _process = Process.Start(start)!;
        string log = "";
        while (!log.Contains("Server is ready", StringComparison.Ordinal))
            log += _process.StandardError.ReadLine() ?? throw new InvalidOperationException(log);
        _ = _process.StandardError.ReadToEndAsync();
        return this;
    }

    /// <summary>Stops it with its connections open, as a power cut leaves them.</summary>
    public void Freeze()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -STOP {_process!.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Ends it without warning, as a crash would.</summary>
    public void Kill(bool losesStore = false)
    {
        using (_process)
        {
            _process?.Kill();
            _process?.WaitForExit();
        }

        _process = null;
        if (losesStore)
            _store.Delete(recursive: true);
    }

    public void Dispose()
    {
        Directory.CreateDirectory(_store.FullName);
        Kill(losesStore: true);
    }
}
