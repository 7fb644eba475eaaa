using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using DMimo.Plugins.Dashboard;

namespace DMimo.Tests.View.Live;

public class DashboardTests
{
    private static readonly string[] Routes = ["/", "/events", "/active-aps"];

    private readonly StageContext _context = new(Scenes.Site(8));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task It_listens_on_loopback_only_by_default()
    {
        await using var sink = new DashboardSink(new() { Port = 0 }, _context);

        Assert.Equal($"http://127.0.0.1:{sink.Port}/", sink.Url);
        Assert.Equal(IPAddress.Loopback, Assert.Single(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), listener => listener.Port == sink.Port).Address);
    }

    [Theory]
    [InlineData("localhost:1234", null, 200)]
    [InlineData("[::1]:1234", null, 200)]
    [InlineData("127.0.0.1:1234", "http://127.0.0.1:1234", 200)]
    [InlineData("other.example", null, 403)]
    [InlineData("other.example", "http://other.example", 403)]
    [InlineData("localhost.other.example", null, 403)]
    [InlineData("192.0.2.1", null, 403)]
    [InlineData("localhost:1234", "http://other.example", 403)]
    [InlineData("localhost:1234", "http://localhost:1235", 403)]
    [InlineData("localhost:1234", "null", 403)]
    public async Task Every_route_checks_host_and_origin(string host, string? origin, int status)
    {
        await using var sink = new DashboardSink(new() { Port = 0 }, _context);

        foreach (string route in Routes)
            Assert.Equal(status, await AskAsync(sink, route, host, origin));
        Assert.Equal(status == 200 ? 3 : null, _context.Control.ActiveAps);
    }

    [Fact]
    public async Task Any_other_address_needs_a_token_on_every_route()
    {
        await using var sink = new DashboardSink(new() { Port = 0, Address = "0.0.0.0", Hosts = ["lab.example"] }, _context);
        string query = new Uri(sink.Url).Query;

        Assert.Matches(@"^\?token=[\w-]{24}$", query);
        foreach (string route in Routes)
        {
            Assert.Equal(401, await AskAsync(sink, route, "localhost"));
            Assert.Equal(401, await AskAsync(sink, route + query[..^1], "localhost"));
            Assert.Equal(403, await AskAsync(sink, route + query, "other.example"));
            Assert.Equal(403, await AskAsync(sink, route + query, "lab.example", "http://other.example"));
            Assert.Null(_context.Control.ActiveAps);
            Assert.Equal(200, await AskAsync(sink, route + query, "lab.example"));
            Assert.Equal(200, await AskAsync(sink, route + query, "192.0.2.1:8350"));
        }
    }

    [Fact]
    public async Task The_token_stays_out_of_the_results()
    {
        using var folder = new TempFolder();
        using var tool = new ToolProcess([.. Scenes.Ranges(folder), "--dashboard-address", "0.0.0.0", "--dashboard-port", "0"]);
        string token = (await tool.LiveViewAsync()).Query["?token=".Length..];
        await tool.SucceedAsync();

        Assert.Equal("0.0.0.0", (string)Dmimo.Summary(folder["out"])["profile"]["sinks"][0]["address"]);
        Assert.All(Directory.GetFiles(folder["out"]), file => Assert.DoesNotContain(token, File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("9")]
    [InlineData("2.5")]
    [InlineData("")]
    public async Task The_control_refuses_a_count_that_the_site_cannot_have(string count)
    {
        await using var sink = new DashboardSink(new() { Port = 0 }, _context);

        Assert.Equal(400, await AskAsync(sink, "/active-aps", "localhost", body: count));
        Assert.Null(_context.Control.ActiveAps);
    }

    [Fact]
    public async Task A_browser_that_stalls_or_vanishes_holds_up_neither_the_run_nor_other_browsers()
    {
        Site site = Scenes.Site(250);
        await using var sink = new DashboardSink(new() { Port = 0 }, new(site));
        using Socket stalled = await SubscribeAsync(sink), vanished = await SubscribeAsync(sink);
        vanished.Close(timeout: 0);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var events = new StreamReader(await client.GetStreamAsync(sink.Url + "events", Cancellation));
        StepResult step = Scenes.BusyStep(site, 0, new(1));

        // Twelve frames of about 100 kB are far more than the stalled connection's buffers hold.
        for (int steps = 1; steps <= 12; steps++)
        {
            ValueTask written = sink.WriteAsync(step with { Sequence = steps }, Cancellation);
            Assert.True(written.IsCompletedSuccessfully);
            await written;
            string line;
            do
                line = await events.ReadLineAsync(Cancellation);
            while (!line.Contains($"\"steps\":{steps},", StringComparison.Ordinal));
            Assert.True(line.Length > 90_000);
        }
    }

    [Fact]
    public async Task The_dashboard_does_not_change_the_tracks()
    {
        using var folder = new TempFolder();
        foreach (string[] limit in new[] { Array.Empty<string>(), ["--active-aps", "2"] })
        {
            await Dmimo.SucceedAsync([.. Scenes.Panels(folder, steps: 15), .. limit]);
            string without = File.ReadAllText(folder["out/tracks.csv"]);
            await Dmimo.SucceedAsync([.. Scenes.Panels(folder, steps: 15), .. limit, "--dashboard-port", "0"]);

            Assert.Equal(without, File.ReadAllText(folder["out/tracks.csv"]));
            Assert.Equal("peb-greedy", (string)Dmimo.Summary(folder["out"])["profile"]["selection"]["plugin"]);
        }
    }

    [Fact]
    public async Task Bad_settings_name_their_option()
    {
        using var folder = new TempFolder();
        await using var taken = new DashboardSink(new() { Port = 0 }, _context);
        string[] run = Scenes.Ranges(folder);

        await Dmimo.RefuseAsync([.. run, "--dashboard-port", $"{taken.Port}"], "--dashboard-port", $"cannot listen on 127.0.0.1:{taken.Port}");
        await Dmimo.RefuseAsync([.. run, "--dashboard-port", "70000"], "--dashboard-port", "65535");
        await Dmimo.RefuseAsync([.. run, "--dashboard-address", "8350"], "--dashboard-address", "not an IP address");
        await Dmimo.RefuseAsync([.. run, "--dashboard-address", "127.0.0.1:8350"], "--dashboard-address", "The port has its own setting");
        await Dmimo.RefuseAsync([.. run, "--dashboard-token-file", folder.Write("token", "short")], folder["token"], "16 to 512");
        Assert.False(Directory.Exists(folder["out"]));
    }

    private static async Task<Socket> SubscribeAsync(DashboardSink sink)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1024 };
        await socket.ConnectAsync(IPAddress.Loopback, sink.Port, Cancellation);
        await socket.SendAsync(Encoding.ASCII.GetBytes("GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n"), Cancellation);
        Assert.Equal(1, await socket.ReceiveAsync(new byte[1], Cancellation));
        return socket;
    }

    /// <summary>Always asks the sink's own port on loopback. The host and the origin are only what the headers say.</summary>
    private static async Task<int> AskAsync(DashboardSink sink, string route, string host, string origin = null, string body = "3")
    {
        bool isControl = route.StartsWith("/active-aps", StringComparison.Ordinal);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });
        using var request = new HttpRequestMessage(isControl ? HttpMethod.Put : HttpMethod.Get, $"http://127.0.0.1:{sink.Port}{route}") { Content = isControl ? new StringContent(body) : null };
        request.Headers.Host = host;
        if (origin is not null)
            request.Headers.Add("Origin", origin);
        using HttpResponseMessage response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
        return (int)response.StatusCode;
    }
}
