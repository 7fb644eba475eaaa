using System.Numerics;
using CsCheck;
using DMimo.Plugins.Nats;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace DMimo.Tests.Distributed;

public sealed class MessageTests
{
    private const string Seed = "0000000000aa";

    private static readonly Profile Profile = ProfileDraft.Parse(Lab.Scene, "scene.yaml", PluginCatalogue.Load()).Resolve();
    private static readonly MessageCodec Codec = new(Profile.Site);
    private static readonly Gen<double> AnyBits = Gen.OneOf(Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.OneOfConst(0, -0.0, double.NegativeInfinity));

    private static readonly Gen<PathEstimate> AnyPath = Gen.Select(AnyBits.Nullable().Array[8], AnyBits.Array[12], (v, c) => new PathEstimate
    {
        DelayS = v[0],
        ThetaRad = v[1],
        PhiRad = v[2],
        PowerDb = v[3],
        SnrDb = v[4],
        DopplerHz = v[5],
        DopplerStdHz = v[6],
        Weights = v[7] is { } real ? (new Complex(real, c[9]), new Complex(c[10], c[11])) : null,
        Covariance = new(new(c[0], c[1], c[2]), new(c[3], c[4], c[5]), new(c[6], c[7], c[8])),
    });

    [Fact]
    public void Every_property_of_a_path_set_travels()
    {
        // A new property needs a place in PathCodec and in NodeLanes.At.
        Assert.Equal(10, typeof(PathEstimate).GetProperties().Length);
        Assert.Equal(6, typeof(PathSet).GetProperties().Length);
        AnyPath.Array[0, 5].Sample(
            paths =>
            {
                PathSet sent = SetOf(paths);
                ReadOnlyMemory<byte> bytes = MessageCodec.Encode(ReportOf(sent));
                PathSet received = Assert.Single(((Report)Codec.Decode(bytes.Span)).Sets);

                Assert.Equal(paths.Select(path => path.ToString()), received.Paths.Select(path => path.ToString()));
                Assert.Equal(paths, received.Paths);
                Assert.Equal((sent.Envelope, sent.DelayPeriodS, sent.Profile with { Powers = default }), (received.Envelope, received.DelayPeriodS, received.Profile with { Powers = default }));
                Assert.Equal(sent.Profile.Powers.ToArray(), received.Profile.Powers.ToArray());
                Assert.Equal(sent.Likelihood.LogValues.ToArray(), received.Likelihood.LogValues.ToArray());
                Assert.InRange(bytes.Length - MessageCodec.Encode(ReportOf()).Length, 0, PathCodec.MostBytes(sent));
            },
            seed: Seed,
            iter: 200);
    }

    [Fact]
    public void Only_a_report_with_attachments_is_of_version_2()
    {
        var key = new AttachmentKey<double>("mine");
        PathSet marked = SetOf([new(), new() { Attachments = Attachments.None.With(key, Math.PI) }]);
        ReadOnlyMemory<byte> bytes = MessageCodec.Encode(ReportOf(marked));

        PathSet received = Assert.Single(((Report)Codec.Decode(bytes.Span)).Sets);

        Assert.Equal((1, 2), (MessageCodec.Encode(ReportOf(SetOf([new()]))).Span[2], bytes.Span[2]));
        Assert.Equal([0, Math.PI], received.Paths.Select(path => path.Attachments.TryGet(key, out double value) ? value : 0));
        Assert.InRange(bytes.Length - MessageCodec.Encode(ReportOf()).Length, 0, PathCodec.MostBytes(marked));
    }

    [Fact]
    public void A_note_keeps_its_code_and_one_of_the_first_release_gets_the_code_other()
    {
        ReadOnlyMemory<byte> bytes = MessageCodec.Encode(new Note(new("ap-missing", "Two\nlines.", Profile.Site.Aps[2])));
        byte[] first = [.. bytes.Span[..20], 3, 0, 0, 0, .. "Hi."u8];

        RunWarning coded = ((Note)Codec.Decode(bytes.Span)).Warning;

        Assert.Equal((1, "Two lines. [ap-missing]", "p3"), (bytes.Span[2], coded.ToString(), Assert.Single(coded.Aps).Id));
        Assert.Equal("Hi. [other]", ((Note)Codec.Decode(first)).Warning.ToString());
    }

    [Fact]
    public void Version_1_stays_as_it_is() => Assert.Equal(
        "444d" + "01" + "09" + "0100000000000000" + "0200000000000000" + "0300000000000000" + "01000000" + "0a",
        Convert.ToHexStringLower(MessageCodec.Encode(new Choice(3, ApSet.Of([Profile.Site.Aps[1], Profile.Site.Aps[3]])) { Session = 1, NodeKey = 2 }).Span));

    [Fact]
    public void A_damaged_message_is_read_or_refused_and_a_short_one_is_always_refused()
    {
        var active = ApSet.Of(Profile.Site.Aps);
        Message[] messages = [new Hello(["p1"], SiteFact.Of(Profile), new(true, 10, DateTimeOffset.UnixEpoch)), new Welcome([1], 2, DateTimeOffset.UnixEpoch, TimeSpan.Zero), new Refusal("a", "b"),
            new Offer(1, 2, [new(3, 4, 0.5)], true, false), new Orders(1, [new(2, 3, active)]), new Choice(1, active), new Note(new("code", "n")), ReportOf(SetOf([new() { DelayS = 1 }]))];
        foreach (byte[] whole in messages.Select(message => MessageCodec.Encode(message).ToArray()))
        {
            Assert.Equal(whole, MessageCodec.Encode(Codec.Decode(whole)).ToArray());
            foreach ((int at, byte value) in from at in Enumerable.Range(0, whole.Length) from value in new byte[] { 0, 0x7f, 0xff } select (at, value))
            {
                Assert.Throws<InvalidDataException>(() => Codec.Decode(whole.AsSpan(0, at)));
                byte[] damaged = [.. whole];
                damaged[at] = value;
                Assert.True(Record.Exception(() => Codec.Decode(damaged)) is null or InvalidDataException);
            }
        }
    }

    [Fact]
    public async Task Duplicate_reordered_and_malformed_messages_are_counted_and_change_nothing()
    {
        using var lab = new Lab();
        lab.Server.Start();
        Task central = Lab.SucceedAsync(lab.Central("--active-aps", "3"));
        Profile profile = ProfileDraft.Load(lab.Profile, PluginCatalogue.Load()).Resolve();
        ITransport Connect(WarningHandler warn) => new Unruly(Transports.Create(profile, new() { Url = lab.Server.Url, Campaign = "default" }, warn));

        Task node = NodeRun.RunAsync(profile, new(["p1", "p2"], "", false), new(), Connect, _ => { }, TestContext.Current.CancellationToken);
        await Task.WhenAll(node, central, Lab.SucceedAsync(lab.Node("p3,p4"))).Soon();

        await lab.AssertAsOneProcessAsync("--active-aps", "3");
        Assert.InRange(lab.Traffic("duplicates"), Unruly.Doubled, 100);
        Assert.Equal((1, 4), (lab.Traffic("out_of_order"), lab.Traffic("malformed")));
        Assert.Contains("it is of version 3, and this dmimo speaks versions 1 and 2", Dmimo.Summary(lab["central"])["warnings"].ToJsonString());
    }

    [Fact]
    public async Task Machines_that_make_a_stream_at_the_same_moment_all_get_it()
    {
        const int Campaigns = 40, Machines = 6;
        using var lab = new Lab();
        lab.Server.Start();
        CancellationToken token = TestContext.Current.CancellationToken;
        for (int campaign = 0; campaign < Campaigns; campaign++)
        {
            var server = new TransportSettings { Url = lab.Server.Url, Campaign = $"c{campaign}" };
            ITransport[] machines = [.. Enumerable.Range(0, Machines).Select(_ => Transports.Create(Profile, server, (_, _, _) => { }))];

            Exception refusal = await Record.ExceptionAsync(
                () => Task.WhenAll(machines.Select(machine => machine.ListenAsync(MessageRoute.ToNodes, token))).Soon());

            await machines[0].ClearAsync(token);
            await Task.WhenAll(machines.Select(machine => machine.DisposeAsync().AsTask()));
            Assert.Null(refusal);
        }
    }

    [Fact]
    public async Task Every_stream_has_limits_and_a_finished_replay_leaves_none()
    {
        using var lab = new Lab();
        lab.Server.Start();
        await using var connection = new NatsConnection(new() { Url = lab.Server.Url });
        ValueTask<StreamConfig[]> StreamsAsync() => new NatsJSContext(connection).ListStreamsAsync().Select(stream => stream.Info.Config).ToArrayAsync();
        var watch = new Watch(holdAt: 3);
        Task all = Task.WhenAll(lab.CentralAsync(watch), Lab.SucceedAsync(lab.Node("p1,p2,p3,p4")));

        await watch.HeldAsync();
        StreamConfig[] streams = await StreamsAsync();
        watch.Release();
        await all;

        Assert.Equal(2, streams.Length);
        Assert.All(streams, stream => Assert.True(stream is { MaxBytes: > 0, MaxMsgSize: > 0, MaxAge.Ticks: > 0 }));
        Assert.Empty(await StreamsAsync());
    }

    [Fact]
    public async Task A_report_larger_than_the_server_takes_goes_in_parts()
    {
        using var lab = new Lab();
        lab.Server.Start();
        await Dmimo.SucceedAsync("run", "--profile", lab.Profile, "--out", lab["found"], "--no-report");
        string[] rows = File.ReadAllLines(lab["found/paths.csv"]);
        IEnumerable<string> beyondTheArea = from ap in Enumerable.Range(1, 4) from i in Enumerable.Range(0, 6000) select $"0,p{ap},{1000 + i}e-9,90,10,-90{new string(',', rows[0].Count(',') - 5)}";
        File.WriteAllLines(lab.Recording = lab["many.csv"], [.. rows, .. beyondTheArea]);
        File.WriteAllText(lab.Profile, Lab.Scene[..Lab.Scene.IndexOf("source:", StringComparison.Ordinal)] + "source: {plugin: paths, delay_std_s: 1e-9, theta_std_deg: 1, phi_std_deg: 1}");

        await Lab.SucceedAsync(lab.Node("p1,p2,p3,p4"), lab.Central());

        await lab.AssertAsOneProcessAsync();
        Assert.True(lab.Traffic("bytes") > 1.2 * (1 << 20));
    }

    [Fact]
    public void No_campaign_name_changes_the_structure_of_a_subject() => Gen.OneOf(Gen.String, Gen.Char[".*> \r\n/\\a"].Array[0, 6].Select(letters => new string(letters))).Sample(
        name =>
        {
            Assert.Matches(@"\Admimo\.[A-Za-z0-9-]{13,37}\.up\z", new CampaignNames(name).Subject("up"));
            Assert.NotEqual(new CampaignNames(name + ".").Stream("up"), new CampaignNames(name).Stream("up"));
        },
        seed: Seed);

    private static Report ReportOf(params PathSet[] sets) => new(5, 0.1 + 0.2, DateTimeOffset.UnixEpoch, sets);

    private static PathSet SetOf(PathEstimate[] paths) => new(new(Profile.Site.Aps[2], 5, 0.1 + 0.2), paths)
    {
        DelayPeriodS = 1 / 3e6,
        Profile = new(1e-9 / 3, 2e-9 / 7, new[] { 1f / 3, 2 }, 0.7),
        Likelihood = new(2, [.. Enumerable.Range(0, 12).Select(i => (Half)(-i / 7f))]),
    };

    /// <summary>A node's way to the real server, on which its reports are doubled, swapped, damaged and lost.</summary>
    private sealed class Unruly(ITransport real) : ITransport
    {
        public const int Doubled = 10;

        private readonly HashSet<long> _seen = [];
        private byte[] _held;

        public async Task SendAsync(MessageRoute route, ReadOnlyMemory<byte> message, CancellationToken cancellationToken)
        {
            byte[] bytes = message.ToArray();
            var report = Codec.Decode(bytes) as Report;
            byte[][] sent = report is null || !_seen.Add(report.Sequence) ? [bytes] : report.Sequence switch
            {
                0 => Hold(bytes),
                1 => [bytes, _held],
                >= 2 and < 2 + Doubled => [bytes, bytes],
                20 => [[], [.. bytes[..2], 3, .. bytes[3..]], MessageCodec.Encode(report with { Sequence = 1000 }).ToArray(), bytes],
                Lab.Steps - 1 => [bytes[..^1]],
                _ => [bytes],
            };
            foreach (byte[] one in sent)
                await real.SendAsync(route, one, cancellationToken);
        }

        public Task<IAsyncEnumerable<ReadOnlyMemory<byte>>> ListenAsync(MessageRoute route, CancellationToken cancellationToken) => real.ListenAsync(route, cancellationToken);

        public Task ClearAsync(CancellationToken cancellationToken) => real.ClearAsync(cancellationToken);

        public IJobBoard Queue(string name) => real.Queue(name);

        public ValueTask DisposeAsync() => real.DisposeAsync();

        private byte[][] Hold(byte[] bytes)
        {
            _held = bytes;
            return [];
        }
    }
}
