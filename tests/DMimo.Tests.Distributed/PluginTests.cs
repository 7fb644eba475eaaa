using System.Collections.Concurrent;
using System.Threading.Channels;

namespace DMimo.Tests.Distributed;

/// <summary>A campaign of nothing but a stranger's plugins: a transport, and a calibrator that attaches data and warns.</summary>
public sealed class PluginTests
{
    private static readonly AttachmentKey<Mark> Key = new("marker.mark");

    [Fact]
    public async Task Attachments_and_coded_warnings_reach_the_central_unit_over_a_transport_of_a_plugin()
    {
        PluginCatalogue plugins = PluginCatalogue.Load().With<MarkerPlugin>().With<MemoryPlugin>();
        Profile profile = ProfileDraft.Parse(Lab.Scene, "scene.yaml", plugins).With("calibration", "marker").With("source.steps", "5").Resolve();
        var server = new TransportSettings { Url = "memory", Campaign = "default", Plugin = "memory" };
        var watch = new Watch();
        CancellationToken token = TestContext.Current.CancellationToken;
        Task Node(params string[] aps) => Task.Run(() => NodeRun.RunAsync(profile, new(aps, "", false), new(), server, _ => { }, token), token);

        Task<RunSummary> central = Task.Run(
            () => CentralRun.RunAsync(profile, new() { Sinks = [watch] }, server, TimeSpan.FromSeconds(1), _ => { }, token), token);
        await Task.WhenAll(central, Node("p1", "p2"), Node("p3", "p4")).Soon();

        ApReport[] reports = [.. watch.Steps.SelectMany(step => step.Reports)];
        Assert.Equal(20, reports.Length);
        Assert.Equal(
            reports.Select(report => new Mark(report.Paths.Envelope.Sequence, report.Ap.PositionM)),
            reports.Select(report => report.Paths.Attachments.TryGet(Key, out Mark mark) ? mark : null));
        RunWarning warning = Assert.Single((await central).WarningDetails, warning => warning.Code == "marked");
        Assert.Equal(("Node 'p3,p4': Nothing in this text names it.", "p4"), (warning.Text, Assert.Single(warning.Aps).Id));
    }

    private sealed record Mark(long Step, Vec3 ApM);

    [Plugin("marker", "")]
    private sealed class MarkerPlugin : Plugin<ICalibrator, NoSettings>, ICalibrator
    {
        public override ICalibrator Create(NoSettings settings, StageContext context)
        {
            context.Warn("marked", "Nothing in this text names it.", context.Site.Aps[3]);
            return this;
        }

        public bool Calibrate(Snapshot snapshot)
        {
            snapshot.Attachments = snapshot.Attachments.With(Key, new(snapshot.Envelope.Sequence, snapshot.Envelope.Ap.PositionM));
            return true;
        }
    }

    [Plugin("memory", "")]
    private sealed class MemoryPlugin : Plugin<ITransport, TransportSettings>
    {
        public override ITransport Create(TransportSettings settings, StageContext context) => new MemoryTransport();
    }

    private sealed class MemoryTransport : ITransport
    {
        private static readonly ConcurrentBag<(MessageRoute Route, Channel<ReadOnlyMemory<byte>> Inbox)> Listeners = [];

        public Task<IAsyncEnumerable<ReadOnlyMemory<byte>>> ListenAsync(MessageRoute route, CancellationToken cancellationToken)
        {
            var inbox = Channel.CreateUnbounded<ReadOnlyMemory<byte>>();
            Listeners.Add((route, inbox));
            return Task.FromResult(inbox.Reader.ReadAllAsync(cancellationToken));
        }

        public Task SendAsync(MessageRoute route, ReadOnlyMemory<byte> message, CancellationToken cancellationToken)
        {
            foreach ((_, Channel<ReadOnlyMemory<byte>> inbox) in Listeners.Where(listener => listener.Route == route))
                inbox.Writer.TryWrite(message);
            return Task.CompletedTask;
        }

        public Task ClearAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public IJobBoard Queue(string name) => throw new NotSupportedException();

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
