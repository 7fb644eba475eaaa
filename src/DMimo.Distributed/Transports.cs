using DMimo.Host;

namespace DMimo.Distributed;

internal static class Transports
{
    /// <summary>Makes the transport, which connects when it is first used.</summary>
    public static ITransport Create(Profile profile, TransportSettings settings, WarningHandler warn)
    {
        // Messages are sent and received on the pool, and must not queue behind busy lanes.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 4), ports);
        PluginInfo plugin = profile.Draft.Plugins.Find(Stage.Transport, settings.Plugin ?? Stage.Transport.DefaultPlugin!, "--transport");
        return new StageChoice(plugin, settings, Stage.Transport.Section).Create<ITransport>(profile, new(profile.Site) { OnWarning = warning => warn(warning.Code, warning.Text) });
    }

    /// <summary>A number for a session or a node, which is never 0.</summary>
    public static long NewKey() => Random.Shared.NextInt64(1, long.MaxValue);

    /// <summary>Some APs as messages name them. A node goes by the name of its APs.</summary>
    public static string NameOf(IReadOnlyList<string> aps) => aps.Count <= 8 ? $"'{string.Join(',', aps)}'" : $"'{string.Join(',', aps.Take(3))},…,{aps[^1]}' ({aps.Count} APs)";
}
