using System.Text.Json.Nodes;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>Three real servers on loopback. What they hold is read from their monitoring ports, not through the product.</summary>
internal sealed class NatsCluster : IDisposable
{
    private const int Size = 3;

    // Elections take seconds, and asking more often would only slow them.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.2);

    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });
    private readonly List<Member> _members = [];

    public NatsCluster()
    {
        string[] routes = [.. Enumerable.Range(0, Size).Select(_ => $"nats://127.0.0.1:{NatsServer.FreePort()}")];
        string cluster = $"lab-{Guid.NewGuid():N}";
        foreach ((int index, string route) in routes.Index())
        {
            string name = $"s{index}";
            int monitorPort = NatsServer.FreePort();
            string others = string.Join(',', routes.Except([route]));
            string[] joining = ["--cluster_name", cluster, "--cluster", route, "--routes", others];
            _members.Add(new(name, new(["-n", name, "-m", $"{monitorPort}", .. joining]), monitorPort));
        }
    }

    public string Url => string.Join(',', _members.Select(member => member.Server.Url));

    /// <summary>Starts some, and waits until one of them leads and is in touch with the others.</summary>
    public async Task StartAsync(int count = Size)
    {
        foreach (Member member in _members.Take(count))
            member.Server.Start();
        await LeaderOfAsync(state => [state["meta_cluster"]], followers: count - 1);
    }

    /// <summary>The server that manages the cluster.</summary>
    public Task<NatsServer> LeaderAsync() => LeaderOfAsync(state => [state["meta_cluster"]], followers: Size - 1);

    /// <summary>The server that leads the stream whose name has this part, once all three have a current copy.</summary>
    public Task<NatsServer> StreamLeaderAsync(string part) =>
        LeaderOfAsync(state => StreamsOf(state, part).Select(stream => stream["cluster"]), followers: Size - 1);

    /// <summary>The server that feeds a reader of that stream.</summary>
    public Task<NatsServer> FeederAsync(string part) => LeaderOfAsync(
        state => StreamsOf(state, part).SelectMany(stream => Items(stream["consumer_detail"])).Select(reader => reader["cluster"]),
        followers: 0);

    public void Dispose()
    {
        _http.Dispose();
        _members.ForEach(member => member.Server.Dispose());
    }

    private static JsonArray Items(JsonNode list) => list?.AsArray() ?? [];

    private static IEnumerable<JsonNode> StreamsOf(JsonNode state, string part) =>
        from account in Items(state["account_details"])
        from stream in Items(account["stream_detail"])
        where ((string)stream["name"]).Contains(part, StringComparison.Ordinal)
        select stream;

    private static bool Leads(Member member, JsonNode group, int followers) =>
        (string)group?["leader"] == member.Name && Items(group["replicas"]).Count(replica => (bool)replica["current"]) >= followers;

    private Task<NatsServer> LeaderOfAsync(Func<JsonNode, IEnumerable<JsonNode>> groupsOf, int followers)
    {
        async Task<NatsServer> PollAsync(CancellationToken cancellationToken)
        {
            while (true)
            {
                foreach (Member member in _members.Where(member => member.Server.IsRunning))
                {
                    var address = new Uri($"http://127.0.0.1:{member.MonitorPort}/jsz?consumers=true");
                    var state = JsonNode.Parse(await _http.GetStringAsync(address, cancellationToken));
                    if (groupsOf(state).Any(group => Leads(member, group, followers)))
                        return member.Server;
                }

                await Task.Delay(PollInterval, cancellationToken);
            }
        }

        return PollAsync(TestContext.Current.CancellationToken).Soon();
    }

    private sealed record Member(string Name, NatsServer Server, int MonitorPort);
}
