using Microsoft.Extensions.Time.Testing;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>The central unit's hub on a fake clock and without a server, for what depends on time. Node 1 has p1 and p2, node 2 has p3 and p4.</summary>
internal sealed class HubRig : IDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMilliseconds(40);

    private readonly Profile _profile = ProfileDraft.Parse(Lab.Scene, "scene.yaml", PluginCatalogue.Load()).Resolve();
    private readonly Hub _hub;
    private readonly IAsyncEnumerator<SourceStep> _steps;
    private Task<bool> _next;

    public HubRig()
    {
        _hub = new(_profile, new(_profile.Site) { Time = Time, OnWarning = warning => Warnings.Add(warning.Text) }, Deadline, _ => { }, _ => { });
        _steps = _hub.ReadAsync(CancellationToken.None).GetAsyncEnumerator();
        Join(1);
        Join(2);
    }

    public FakeTimeProvider Time { get; } = new();

    public List<string> Warnings { get; } = [];

    public void Join(int node, long key = 0) => Say(key == 0 ? node : key, new Hello([.. ApsOf(node).Select(ap => ap.Id)], SiteFact.Of(_profile), new(IsLive: true)));

    public void Echo() => _hub.Receive(MessageCodec.Encode(_hub.Echo));

    public void Report(int node, long step, long key = 0, double aheadS = 0) =>
        Say(key == 0 ? node : key, new Report(step, 0.1 * step, Time.GetUtcNow().AddSeconds(aheadS), [.. ApsOf(node).Select(ap => new PathSet(new(ap, step, 0.1 * step), []))]));

    /// <summary>The next step's number and observing APs, or "none" if it is still held back.</summary>
    public async Task<string> NextAsync(bool isExpected = true)
    {
        _next ??= _steps.MoveNextAsync().AsTask();
        if (!isExpected && !_next.IsCompleted)
            return "none";
        await _next.Soon();
        _next = null;
        return $"{_steps.Current.Sequence}: {string.Join(' ', _steps.Current.Inputs.Select(input => input.Envelope.Ap.Id).Order())}";
    }

    /// <summary>The APs that count as active in the latest step, had the selector chosen those of the given indices.</summary>
    public IEnumerable<string> ActiveIf(params int[] chosen) => _hub.ActiveIn(_steps.Current, [.. chosen.Select(ap => _profile.Site.Aps[ap])]).Select(ap => ap.Id);

    public long Count(string name) => (long)_hub.Amend(new()).Transport[name];

    public void Dispose() => _hub.Dispose();

    private IEnumerable<AccessPoint> ApsOf(int node) => _profile.Site.Aps.Skip(2 * node - 2).Take(2);

    private void Say(long key, Message message) => _hub.Receive(MessageCodec.Encode(message with { Session = _hub.Session, NodeKey = key }));
}
