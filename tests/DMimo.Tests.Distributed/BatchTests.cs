namespace DMimo.Tests.Distributed;

public sealed class BatchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Recordings => [_folder["mon/walk.csv"], _folder["tue/walk.csv"], _folder["=run.csv"]];

    private string[] Command => ["batch", .. Recordings, "--profile", _folder["site.yaml"], "--out", _folder["out"], "--no-report"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_recording_gets_the_results_of_a_run_and_a_row()
    {
        WriteRecordings();

        ToolResult result = await Dmimo.SucceedAsync([.. Command, "--truth", "{recording}.truth"]);

        Dictionary<string, string>[] rows = Rows();
        Assert.Equal(["'=run.csv", "mon_walk.csv", "tue_walk.csv"], rows.Select(row => row["name"]));
        Assert.Equal(["40", "20", "30"], rows.Select(row => row["steps"]));
        Assert.All(rows, row => Assert.InRange(double.Parse(row["mean_error_m"], null), 0, 0.05));
        Assert.Contains("tue_walk.csv", result.Output);
        await AssertAsRunsAsync();
    }

    [Fact]
    public async Task Only_what_is_new_changed_or_failed_is_run_again()
    {
        WriteRecordings();
        async Task<int> StartedAsync(int status, params string[] more)
        {
            ToolResult result = await Dmimo.RunAsync([.. Command, .. more]);
            Assert.True(result.Status == status, result.Error);
            return result.Error.Split("Starting ").Length - 1;
        }

        File.WriteAllText(Recordings[0], "nonsense");
        Assert.Equal(3, await StartedAsync(2));
        Assert.Equal(["40", "", "30"], Rows().Select(row => row["steps"]));
        Assert.Equal(1, await StartedAsync(2));

        WriteRecording(0, 25);
        Assert.Equal(1, await StartedAsync(0));
        Assert.Equal(0, await StartedAsync(0));
        File.Delete(_folder["out/tue_walk.csv/summary.json"]);
        WriteRecording(0, 26);
        Assert.Equal(2, await StartedAsync(0));
        Assert.Equal(["40", "26", "30"], Rows().Select(row => row["steps"]));
        Assert.Equal(3, await StartedAsync(0, "--tracker", "kalman"));
    }

    [Fact]
    public async Task Workers_share_the_jobs_and_run_each_once()
    {
        using var lab = new Lab();
        lab.Server.Start();
        WriteRecordings();
        string[] worker = [.. Command, "--nats", lab.Server.Url];

        ToolResult[] results = await Lab.SucceedAsync(worker, worker, worker);

        Assert.Equal(3, results.Sum(result => result.Error.Split("Starting ").Length - 1));
        Assert.Equal(["40", "20", "30"], Rows().Select(row => row["steps"]));
    }

    [Fact]
    public async Task A_worker_and_the_server_are_killed_in_the_middle_and_another_worker_finishes()
    {
        using var lab = new Lab();
        lab.Server.Start();
        WriteRecordings();
        string[] worker = [.. Command, "--nats", lab.Server.Url];

        // At the recording's own pace, this worker is busy with its first job for ten minutes.
        WriteRecording(2, 6000);
        using ToolProcess slow = new([.. worker, "--pace"]);
        await slow.UntilAsync("=run.csv ");
        using ToolProcess other = new(worker);
        await other.UntilAsync("Starting tue_walk.csv");
        slow.Kill();
        lab.Server.Kill();
        lab.Server.Start();
        await other.ExitAsync(0);

        Assert.Equal(["6000", "20", "30"], Rows().Select(row => row["steps"]));
        Assert.Empty(Directory.GetDirectories(_folder["out"], ".unfinished-*", SearchOption.AllDirectories));
        await AssertAsRunsAsync();
    }

    [Fact]
    public async Task Mistakes_are_told_before_any_recording_is_run()
    {
        WriteRecordings();

        await Dmimo.RefuseAsync(["batch", Recordings[2], "--profile", _folder["site.yaml"], "--out", _folder.Root], Recordings[2], "its own place");
        await Dmimo.RefuseAsync([.. Command, "--campaign", "a"], "--nats");
        File.Delete(Recordings[1]);
        await Dmimo.RefuseAsync(Command, Recordings[1], "no such recording");

        Assert.False(Directory.Exists(_folder["out"]));
    }

    private void WriteRecordings()
    {
        _folder.Write("site.yaml", """
            area: {min_m: [0, 0, 1], max_m: [8, 6, 1]}
            aps: [{id: a0, position_m: [0, 0, 1]}, {id: a1, position_m: [8, 0, 1]}, {id: a2, position_m: [0, 6, 1]}, {id: a3, position_m: [8, 6, 1]}]
            source: {plugin: paths, delay_std_s: 1e-10}
            """);
        for (int i = 0; i < 3; i++)
            WriteRecording(i, 20 + 10 * i);
    }

    // Exact ranges from the corners to a UE that stands still.
    private void WriteRecording(int index, int steps)
    {
        double DelayS(int ap) => double.Hypot(2 + index - ap % 2 * 8, 2 - ap / 2 * 6) / 299_792_458;
        IEnumerable<string> rows = from step in Enumerable.Range(0, steps) from ap in Enumerable.Range(0, 4) select FormattableString.Invariant($"{step / 10.0},a{ap},{DelayS(ap)}\n");
        _folder.Write(Recordings[index], "time_s,ap,delay_s\n" + string.Concat(rows));
        _folder.Write(Recordings[index] + ".truth", "time_s,ue,x_m,y_m,z_m\n" + string.Concat(Enumerable.Range(0, steps).Select(step => FormattableString.Invariant($"{step / 10.0},u,{2 + index},2,1\n"))));
    }

    private Dictionary<string, string>[] Rows()
    {
        string[][] lines = [.. File.ReadLines(_folder["out/batch.csv"]).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private async Task AssertAsRunsAsync()
    {
        foreach ((string recording, string name) in Recordings.Zip(["mon_walk.csv", "tue_walk.csv", "=run.csv"]))
        {
            await Dmimo.SucceedAsync("run", recording, "--profile", _folder["site.yaml"], "--out", _folder["alone"], "--no-report");
            Assert.Equal(File.ReadAllText(_folder["alone/tracks.csv"]), File.ReadAllText(_folder[$"out/{name}/tracks.csv"]));
        }
    }
}
