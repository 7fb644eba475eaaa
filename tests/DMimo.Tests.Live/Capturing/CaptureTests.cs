using System.Security.Cryptography;
using System.Text.Json.Nodes;
using DMimo.Host;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Capturing;

public sealed class CaptureTests(Scene scene) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_capture_its_replay_and_the_served_recording_give_the_same_tracks()
    {
        await using var server = new Serving(scene.Measurement, "--profile", scene.Profile);
        using var capture = new ClockedCapture(scene.Profile, Out, [("source.plugin", "tcp"), ("source.address", await server.AddressAsync())]);
        (CaptureTally tally, RunSummary summary) = await capture.EndAsync();

        Assert.Equal((Scene.Steps, Scene.Steps, 0, ""), (tally.Steps, summary.Steps, summary.Dropped, capture.Warnings));
        Assert.Equal(scene.Tracks, Scene.TracksIn(Out));
        foreach (string threads in new[] { "1", "2" })
        {
            await Dmimo.SucceedAsync("run", Path.Combine(Out, "recording"), "--profile", scene.Profile, "--set", "source.plugin=tcp", "--threads", threads, "--out", _folder["replay"], "--no-report");
            Assert.Equal(scene.Tracks, Scene.TracksIn(_folder["replay"]));
        }

        JsonNode global = new Recorded(Out, 2).Meta["global"];
        Assert.Equal((1, "p3", true, "tcp"), ((int)global["dmimo:version"], (string)global["dmimo:ap"], (bool)global["dmimo:closed"], (string)global["dmimo:profile"]["source"]["plugin"]));
        JsonNode listed = JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "recording", "recording.sigmf-collection")))["collection"]["core:streams"][2];
        Assert.Equal(Convert.ToHexStringLower(SHA512.HashData(File.ReadAllBytes(Path.Combine(Out, "recording", "ap2.sigmf-meta")))), (string)listed["hash"]);
        Assert.Equal("ap2", (string)listed["name"]);
        await Dmimo.RefuseAsync(["capture", .. Receiving("127.0.0.1:1"), "--out", Out], "never replaces");
    }

    [Fact]
    public async Task A_loop_counts_on_and_a_capture_is_served_without_a_profile()
    {
        await using (var server = new Serving(scene.Measurement, "--profile", scene.Profile, "--loop"))
            await Dmimo.SucceedAsync(["capture", .. Receiving(await server.AddressAsync()), "--out", Out, "--record-only", "--duration", "3"]);
        Assert.Equal(["recording"], Directory.GetFileSystemEntries(Out).Select(Path.GetFileName));
        await using (var server = new Serving(Out))
            await Dmimo.SucceedAsync(["capture", .. Receiving(await server.AddressAsync()), "--out", _folder["again"], "--record-only"]);

        var again = new Recorded(_folder["again"], 1);
        Assert.Equal([.. scene.BytesOf(1), .. scene.BytesOf(1)[..(5 * Scene.SnapshotBytes)]], again.Snapshots.SelectMany(snapshot => snapshot.Bytes).ToArray());
        Assert.Empty(again.Gaps);
    }

    [Fact]
    public async Task Responses_are_served_as_tones()
    {
        await using var server = new Serving("--profile", scene.Simulating);
        string profile = _folder.Write("tones.yaml", File.ReadAllText(scene.Simulating).Split("source:")[0] + $"source: {{plugin: tcp, content: tones, tones: 101, address: '{await server.AddressAsync()}'}}");
        using var capture = new ClockedCapture(profile, Out, []);
        await capture.EndAsync();
        await Dmimo.SucceedAsync("run", "--profile", scene.Simulating, "--out", _folder["direct"], "--no-report");
        Assert.Equal(Scene.TracksIn(_folder["direct"]), Scene.TracksIn(Out));
    }

    [Fact]
    public async Task What_was_written_before_a_kill_replays()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs Linux.");
        await using var server = new Serving(scene.Measurement, "--profile", scene.Profile, "--loop");
        using (var child = new Child([.. Child.Tool, "capture", .. Receiving(await server.AddressAsync()), "--out", Out]))
            await child.UntilAsync(() => new Recorded(Out, Scene.Aps - 1).Count >= 12);
        Assert.Contains("was not closed", await ReplayFirstStepsAsync(Out, 12));
    }

    [Fact]
    public async Task A_full_disk_ends_the_capture_and_what_was_written_replays()
    {
        await Needs.SucceedingAsync("unshare -rm mount -t tmpfs none /mnt", "a mount namespace");
        await using var server = new Serving(scene.Measurement, "--profile", scene.Profile, "--loop");
        const string OnSmallDisk = "disk=$1; shift; mount -t tmpfs -o size=1350k none \"$disk\" && \"$@\" --out \"$disk\"; status=$?; cp -r \"$disk\" \"$disk-copy\"; exit $status";
        ToolResult result = await Child.RunAsync(["unshare", "-rm", "sh", "-c", OnSmallDisk, "sh", Directory.CreateDirectory(Out).FullName, .. Child.Tool, "capture", .. Receiving(await server.AddressAsync())]);

        Assert.True(result.Status == 1, result.Error);
        Assert.Contains("What was recorded until then replays", result.Error);
        var recorded = new Recorded($"{Out}-copy", Scene.Aps - 1);
        Assert.Equal(recorded.Bytes, recorded.Count * Scene.SnapshotBytes);
        Assert.InRange(recorded.Count, 8, Scene.Steps);
        await ReplayFirstStepsAsync($"{Out}-copy", recorded.Count);
    }

    [Fact]
    public async Task A_source_without_a_device_is_refused()
    {
        await Dmimo.RefuseAsync(["capture", "--profile", scene.Simulating, "--out", Out], "cannot receive live");
        await Dmimo.RefuseAsync(["capture", "--profile", scene.Profile, "--out", Out], "source.folder");
        await Dmimo.RefuseAsync(["capture", .. Receiving("no/address"), "--out", Out], "is not an address");
        Assert.False(Directory.Exists(Out));
    }

    private string[] Receiving(string address) => ["--profile", scene.Profile, "--set", "source.plugin=tcp", "--set", $"source.address={address}"];

    private async Task<string> ReplayFirstStepsAsync(string output, int steps)
    {
        ToolResult replay = await Dmimo.SucceedAsync("run", Path.Combine(output, "recording"), "--profile", scene.Profile, "--out", _folder["replay"], "--steps", $"{steps}", "--no-report");
        Assert.Equal(steps, (int)Dmimo.Summary(_folder["replay"])["steps"]);
        Assert.StartsWith(Scene.TracksIn(_folder["replay"]), scene.Tracks);
        return replay.Error;
    }
}
