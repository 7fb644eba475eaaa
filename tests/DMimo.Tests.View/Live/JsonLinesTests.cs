using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using DMimo.Formats.Results;

namespace DMimo.Tests.View.Live;

public class JsonLinesTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Standard_output_and_udp_carry_each_step_with_the_tracks_of_the_table()
    {
        using var folder = new TempFolder();
        using var receiver = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var tool = new ToolProcess([.. Scenes.Panels(folder, steps: 12), "--json-lines", "--udp", $"{receiver.Client.LocalEndPoint}"]);
        string[] lines = (await tool.Output.ReadToEndAsync(Cancellation)).Split('\n')[..^1];
        await tool.SucceedAsync();

        foreach (string line in lines)
            Assert.Equal(line + "\n", Encoding.UTF8.GetString((await receiver.ReceiveAsync(Cancellation)).Buffer));
        JsonNode[] steps = [.. lines.Select(line => JsonNode.Parse(line))];
        Assert.Equal(Enumerable.Range(0, 12), steps.Select(step => (int)step["step"]));
        Assert.All(steps, step => Assert.Equal(1, (int)step["version"]));
        var sent = steps.SelectMany(step => step["tracks"].AsArray().Select(track => (TimeS: (double)step["time_s"], Track: track))).ToArray();
        var stored = TracksCsv.Read(folder["out/tracks.csv"]).ToArray();
        Assert.InRange(stored.Length, 8, 12);
        Assert.Equal(stored.Select(row => (row.TimeS, row.Track.Label)), sent.Select(row => (row.TimeS, (int)row.Track["track"])));
        foreach ((JsonNode json, Track track) in sent.Select(row => row.Track).Zip(stored.Select(row => row.Track)))
        {
            for (int i = 0; i < 9; i++)
            {
                Assert.Equal(track.Position.MeanM[i % 3], (double)json["position_m"][i % 3], 2e-5);
                Assert.Equal(track.VelocityMPerS[i % 3], (double)json["velocity_m_s"][i % 3], 2e-4);
                Assert.Equal(track.Position.CovarianceM2[i / 3, i % 3], (double)json["covariance_m2"][i], 1e-9);
            }
        }
    }

    [Fact]
    public async Task A_reader_that_leaves_early_does_not_cost_the_results()
    {
        using var folder = new TempFolder();
        using var tool = new ToolProcess([.. Scenes.Ranges(folder, steps: 1000), "--json-lines"]);
        Assert.StartsWith("{", await tool.Output.ReadLineAsync(Cancellation));
        tool.Output.Close();
        await tool.SucceedAsync();

        Assert.Equal(1000, (int)Dmimo.Summary(folder["out"])["steps"]);
    }

    [Theory]
    [InlineData("9000")]
    [InlineData("127.0.0.1")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:70000")]
    [InlineData("::1")]
    public async Task A_target_needs_a_host_and_a_port(string target)
    {
        using var folder = new TempFolder();
        await Dmimo.RefuseAsync([.. Scenes.Ranges(folder), "--udp", target], "--udp", target, "127.0.0.1:9000");
    }
}
