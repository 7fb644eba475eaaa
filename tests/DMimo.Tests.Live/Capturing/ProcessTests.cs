using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Capturing;

/// <summary>What the system may do to a capture's process: real signals, limits and full devices.</summary>
public sealed class ProcessTests : IAsyncDisposable
{
    private const int Enough = 12;

    private readonly TempFolder _folder = new();
    private readonly Scene _scene;
    private readonly Serving _server;

    public ProcessTests(Scene scene)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs Linux.");
        (_scene, _server) = (scene, new(scene.Measurement, "--profile", scene.Profile, "--loop"));
    }

    private string Out => _folder["out"];

    private Recorded LastAp => new(Out, Scene.Aps - 1);

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("exec \"$@\" 2>/dev/full")]
    [InlineData("exec \"$@\" 2>&-")]
    [InlineData("\"$@\" 2>&1 >/dev/null | true")]
    public async Task A_log_that_cannot_be_written_does_not_stop_it(string script)
    {
        ToolResult result = await Child.RunAsync(["sh", "-c", script, "sh", .. Child.Tool, .. await CaptureAsync(), "--duration", "3"]);

        Assert.True(result.Status == 0, result.Error);
        Assert.Equal(30, LastAp.Count);
        AssertClosed();
    }

    [Fact]
    public async Task A_hang_up_closes_it()
    {
        using var child = new Child(["--default-signal=HUP", .. Child.Tool, .. await CaptureAsync()]);
        await child.UntilAsync(() => LastAp.Count >= Enough);
        await child.SignalAsync("HUP");

        Assert.Equal(0, (await child.EndAsync()).Status);
        AssertClosed();
    }

    [Fact]
    public async Task Under_nohup_a_hang_up_does_not_stop_it()
    {
        using var child = new Child(["nohup", .. Child.Tool, .. await CaptureAsync()]);
        await child.UntilAsync(() => LastAp.Count > 0);
        await child.SignalAsync("HUP");
        int before = LastAp.Count;

        await child.UntilAsync(() => LastAp.Count >= before + 2 * Enough);
        Assert.False((bool)LastAp.Meta["global"]["dmimo:closed"]);
    }

    [Fact]
    public async Task A_limit_on_the_size_of_files_closes_it_and_is_named()
    {
        // The runtime's own double mapping of code would meet the limit first.
        const int Snapshots = 16;
        string[] limited = ["DOTNET_EnableWriteXorExecute=0", "prlimit", $"--fsize={Snapshots * Scene.SnapshotBytes + 100}"];
        ToolResult result = await Child.RunAsync([.. limited, .. Child.Tool, .. await CaptureAsync(), "--record-only"]);

        Assert.True(result.Status == 1, result.Error);
        Assert.Contains("ulimit -f", result.Error);
        Assert.Equal((Snapshots, Snapshots * Scene.SnapshotBytes), (LastAp.Count, LastAp.Bytes));
        Assert.True((bool)LastAp.Meta["global"]["dmimo:closed"]);
        await Dmimo.SucceedAsync("run", Out, "--profile", _scene.Profile, "--out", _folder["replay"], "--no-report");
        Assert.StartsWith(Scene.TracksIn(_folder["replay"]), _scene.Tracks);
    }

    [Fact]
    public async Task A_pause_loses_nothing()
    {
        using var child = new Child([.. Child.Tool, .. await CaptureAsync(), "--record-only", "--duration", "8"]);
        await child.UntilAsync(() => LastAp.Count > 0);
        await child.SignalAsync("STOP");

        // Longer than a sender may be silent.
        await Task.Delay(TimeSpan.FromSeconds(4), TestContext.Current.CancellationToken);
        await child.SignalAsync("CONT");
        ToolResult result = await child.EndAsync();

        Assert.DoesNotContain("warning", result.Error);
        Assert.Equal(80, LastAp.Count);
        Assert.Empty(LastAp.Gaps);
    }

    [Fact]
    public async Task A_second_capture_into_the_same_folder_is_refused_and_the_first_goes_on()
    {
        string[] capture = await CaptureAsync();
        using var first = new Child([.. Child.Tool, .. capture]);
        await first.UntilAsync(() => LastAp.Count > 0);

        await Dmimo.RefuseAsync(capture, Out, "another dmimo");
        await Dmimo.RefuseAsync(["run", _scene.Measurement, "--profile", _scene.Profile, "--out", Out], "another dmimo");
        int before = LastAp.Count;
        await first.UntilAsync(() => LastAp.Count > before);
        await first.SignalAsync("TERM");

        Assert.Equal(0, (await first.EndAsync()).Status);
        AssertClosed();
    }

    [Fact]
    public async Task What_a_killed_capture_left_unfinished_is_cleared_and_its_recording_is_not()
    {
        using (var killed = new Child([.. Child.Tool, .. await CaptureAsync()]))
            await killed.UntilAsync(() => LastAp.Count >= Enough);
        Assert.NotEmpty(Directory.GetDirectories(Out, ".unfinished-*"));
        long bytes = LastAp.Bytes;

        await Dmimo.SucceedAsync("run", Out, "--profile", _scene.Profile, "--out", Out, "--no-report");

        Assert.Equal([".dmimo-files"], Directory.GetFileSystemEntries(Out, ".*").Select(Path.GetFileName));
        Assert.Equal(bytes, LastAp.Bytes);
    }

    private async Task<string[]> CaptureAsync() =>
        ["capture", "--profile", _scene.Profile, "--set", "source.plugin=tcp", "--set", $"source.address={await _server.AddressAsync()}", "--out", Out, "--no-report"];

    private void AssertClosed()
    {
        Assert.True((bool)LastAp.Meta["global"]["dmimo:closed"]);
        Assert.True((bool)Dmimo.Summary(Out)["complete"]);
    }
}
