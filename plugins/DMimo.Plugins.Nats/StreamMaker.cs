using System.Collections.Concurrent;
using System.Diagnostics;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Plugins.Nats;

/// <summary>Finds or makes streams. In a cluster they get copies on three servers, so that any one may be lost.</summary>
internal sealed class StreamMaker(NatsJSContext jetStream, string url, WarningHandler warn)
{
    private const int StreamNotFound = 10059;
    private const int StreamExists = 10058;
    private const int TemporarilyUnavailable = 10008;

    // The fewest of which a majority outlives one.
    private const int Replicas = 3;

    // Servers that were started together take some seconds to learn of each other's storage.
    private static readonly TimeSpan LongestWaitForPeers = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, bool> _warnedOf = [];
    private long? _firstRefusal;

    public bool IsCluster => jetStream.Connection.ServerInfo is { Cluster.Length: > 0 };

    /// <summary>One that is there keeps its limits and replicas, so an operator may change them.</summary>
    public async Task<INatsJSStream> EnsureAsync(StreamConfig config, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await TryFindAsync(config, cancellationToken)
            ?? (IsCluster ? await TryReplicateAsync(config, cancellationToken) : null)
            ?? await MakeSingleAsync(config, cancellationToken);

        if (stream.Info is { Config.NumReplicas: < Replicas, Cluster.Name.Length: > 0 }
            && _warnedOf.TryAdd(config.Name!, true))
        {
            warn(
                "stream-unreplicated",
                $"The stream {config.Name} is on fewer than {Replicas} servers of the cluster at {url}, so losing one "
                    + $"of them holds up the run. With {Replicas} servers up and room on each, raise its replicas "
                    + "or use a new --campaign.");
        }

        return stream;
    }

    private async Task<INatsJSStream?> TryFindAsync(StreamConfig config, CancellationToken cancellationToken)
    {
        try
        {
            return await jetStream.GetStreamAsync(config.Name!, cancellationToken: cancellationToken);
        }
        catch (NatsJSApiException missing) when (missing.Error.ErrCode == StreamNotFound)
        {
            return null;
        }
    }

    private async Task<INatsJSStream?> TryReplicateAsync(StreamConfig config, CancellationToken cancellationToken)
    {
        try
        {
            StreamConfig replicated = config with { NumReplicas = Replicas };
            INatsJSStream stream = await jetStream.CreateStreamAsync(replicated, cancellationToken);
            _firstRefusal = null;
            return stream;
        }
        catch (NatsJSApiException refused) when (refused.Error.ErrCode is not (StreamExists or TemporarilyUnavailable))
        {
            if (Stopwatch.GetElapsedTime(_firstRefusal ??= Stopwatch.GetTimestamp()) < LongestWaitForPeers)
                throw;

            // Not two, which would stop when either is lost.
            return null;
        }
    }

    private async Task<INatsJSStream> MakeSingleAsync(StreamConfig config, CancellationToken cancellationToken)
    {
        try
        {
            return await jetStream.CreateStreamAsync(config, cancellationToken);
        }
        catch (NatsJSApiException refused) when (refused.Error.ErrCode != StreamExists && refused.Error.Code != 503)
        {
            // If another machine made it at the same moment, the server says that the subjects overlap.
            if (await TryFindAsync(config, cancellationToken) is { } made)
                return made;
            string stream = $"the stream {config.Name} of {config.MaxBytes >> 20} MB";
            throw new InputException(url, $"the server will not make {stream} ({refused.Error.Description})",
                "Give JetStream more storage, or remove the streams of old campaigns.");
        }
    }
}
