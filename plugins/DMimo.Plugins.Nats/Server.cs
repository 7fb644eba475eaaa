using System.Diagnostics;
using System.Security.Authentication;
using System.Security.Cryptography;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Plugins.Nats;

/// <summary>The connection to a JetStream server. It tries again for ever while the server is away, and gives up only where the user must act.</summary>
internal sealed class Server : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(10);

    // Longer than a cluster takes to elect a leader, which needs nothing of the user.
    private static readonly TimeSpan LongestQuietFailure = TimeSpan.FromSeconds(15);

    private readonly NatsConnection _connection;
    private readonly NatsJSContext _jetStream;
    private readonly StreamMaker _streams;
    private readonly WarningHandler _warn;
    private readonly string _url;
    private CancellationTokenSource _connected = new();
    private bool _hasConnected;
    private bool _isClosing;
    private volatile bool _isForbidden;

    public Server(NatsOpts options, WarningHandler warn)
    {
        (_connection, _warn, _url) = (new(options), warn, options.Url);
        _jetStream = new(_connection);
        _streams = new(_jetStream, _url, warn);
        _connection.ConnectionDisconnected += async (_, _) =>
        {
            if (!_isClosing)
                warn("server-lost", $"The connection to {_url} was lost. Trying again.");
            await Interlocked.Exchange(ref _connected, new()).CancelAsync();
        };
        _connection.ServerError += (_, error) =>
        {
            _isForbidden |= error.Error.Contains("Permissions Violation", StringComparison.OrdinalIgnoreCase);
            return ValueTask.CompletedTask;
        };
    }

    public INatsJSContext JetStream => _jetStream;

    public bool IsCluster => _streams.IsCluster;

    /// <summary>Repeats an attempt until it succeeds. One is cut off when the connection breaks, for its answer would never come.</summary>
    /// <param name="attempt">Takes whether an attempt has failed before, after which what was on the server may be gone.</param>
    /// <param name="cancellationToken">Gives up.</param>
    public async Task<T> PersistAsync<T>(Func<bool, CancellationToken, Task<T>> attempt, CancellationToken cancellationToken)
    {
        long? connected = null;
        bool hasWarned = false;
        for (bool hasFailed = false; ; hasFailed = true)
        {
            try
            {
                await ConnectAsync(cancellationToken);
                connected ??= Stopwatch.GetTimestamp();
                using CancellationTokenSource limit = Limit(cancellationToken);
                return await attempt(hasFailed, limit.Token);
            }
            catch (Exception error) when (IsPassing(error, cancellationToken))
            {
                connected = _connection.ConnectionState == NatsConnectionState.Open ? connected : null;
                if (!hasWarned && connected is { } since && Stopwatch.GetElapsedTime(since) > LongestQuietFailure)
                {
                    hasWarned = true;
                    _warn(
                        "server-lost",
                        $"The server at {_url} is connected, but its JetStream does not serve. Trying again. "
                            + "A cluster needs most of its servers, and most of those that hold a stream.");
                }

                await Task.Delay(Pause, cancellationToken);
            }
        }
    }

    /// <summary>One attempt at something that may be left undone.</summary>
    public async Task TryAsync(Func<CancellationToken, Task> attempt, CancellationToken cancellationToken)
    {
        using CancellationTokenSource limit = Limit(cancellationToken);
        try
        {
            if (_connection.ConnectionState == NatsConnectionState.Open)
                await attempt(limit.Token);
        }
        catch (Exception error) when (error is NatsException or OperationCanceledException)
        {
            // The server makes up for it by itself, with a time-out.
        }
    }

    /// <summary>A token for one attempt.</summary>
    public CancellationTokenSource Limit(CancellationToken cancellationToken)
    {
        var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _connected.Token);
        limit.CancelAfter(LongestAttempt);
        return limit;
    }

    /// <summary>Whether trying again may help.</summary>
    public static bool IsPassing(Exception error, CancellationToken cancellationToken) =>
        !cancellationToken.IsCancellationRequested && error is (NatsException and not NatsPayloadTooLargeException) or OperationCanceledException or TimeoutException;

    /// <summary>The stream, which is made if it is not there.</summary>
    public Task<INatsJSStream> EnsureAsync(StreamConfig config, CancellationToken cancellationToken) =>
        _streams.EnsureAsync(config, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        _isClosing = true;
        await _connection.DisposeAsync();
        _connected.Dispose();
    }

    private static IEnumerable<Exception> CausesOf(Exception? error)
    {
        for (; error is not null; error = error.InnerException)
            yield return error;
    }

    private async Task ConnectAsync(CancellationToken cancellationToken)
    {
        if (_isForbidden)
            throw new InputException(_url, "the server forbids this user a subject", "Allow it to publish to dmimo.> and $JS.>, and to subscribe to _INBOX.>.");
        if (_connection.ConnectionState == NatsConnectionState.Failed)
            throw new InputException(_url, "the server no longer accepts this client", "Check whether its credentials have expired.");
        if (_connection.ConnectionState == NatsConnectionState.Open)
        {
            RequireJetStream();
            return;
        }

        try
        {
            await _connection.ConnectAsync().AsTask().WaitAsync(cancellationToken);
        }
        catch (Exception error) when (CausesOf(error).Any(cause => cause is NatsServerException { IsAuthError: true }))
        {
            throw new InputException(_url, "the server does not accept the credentials", "Set NATS_CREDS, NATS_NKEY, NATS_TOKEN, or NATS_USER and NATS_PASSWORD.");
        }
        catch (Exception error) when (CausesOf(error).FirstOrDefault(cause => cause is AuthenticationException or CryptographicException || cause.Message.Contains("TLS", StringComparison.Ordinal)) is { } cause)
        {
            throw new InputException(_url, $"TLS failed ({CausesOf(cause).Last().Message.TrimEnd('.')})", "Check NATS_CA, NATS_CERT and NATS_KEY, and that the URL has the name in the server's certificate.");
        }
        catch (NatsException error) when (!_hasConnected)
        {
            _warn("server-lost", $"No NATS server answers at {_url} yet ({CausesOf(error).Last().Message.TrimEnd('.')}). Trying again.");
            throw;
        }

        _hasConnected = true;
        RequireJetStream();
    }

    private void RequireJetStream()
    {
        if (_connection.ServerInfo is { JetStreamAvailable: false, Cluster: null or "" })
            throw new InputException(_url, "the server has no JetStream", "Start it with nats-server -js.");
    }
}
