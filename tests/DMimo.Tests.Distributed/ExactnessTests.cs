namespace DMimo.Tests.Distributed;

public sealed class ExactnessTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("", 4)]
    [InlineData("--active-aps 2", 2)]
    [InlineData("--active-aps 3 --set selection.lag_steps=1 --tracker kalman", 3)]
    public async Task Two_nodes_give_the_tables_of_one_process_and_inactive_aps_do_no_work(string options, int active)
    {
        string[] tracking = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        _lab.Server.Start();
        await _lab.RecordAsync();

        ToolResult[] results = await Lab.SucceedAsync(_lab.Node("p1,p3"), _lab.Node("P4, p2"), _lab.Central(tracking));

        await _lab.AssertAsOneProcessAsync(tracking);
        Assert.Equal(active * Lab.Steps, (int)Dmimo.Summary(_lab["central"])["ap_snapshots"]);
        Assert.Equal(active * Lab.Steps, results[..2].Sum(node => int.Parse(node.Error.Split("extracted ")[1].Split(' ')[0], null)));
        Assert.True((double)Dmimo.Summary(_lab["central"])["stage_cpu_s"]["extraction"] > 0);
        Assert.True(File.Exists(_lab["central/report.html"]));
        Assert.Equal(0, _lab.Traffic("malformed"));
    }

    [Fact]
    public async Task Each_machine_needs_only_its_own_files_even_if_they_lack_a_second()
    {
        _lab.Server.Start();
        await _lab.RecordAsync();
        string[] files = [.. Directory.GetFiles(_lab.Recording).Order(StringComparer.Ordinal)];
        File.Delete(files[1]);
        foreach (string file in files.Where(File.Exists))
            File.Copy(file, Path.Combine(Directory.CreateDirectory(_lab[files.Take(4).Contains(file) ? "first" : "rest"]).FullName, Path.GetFileName(file)));
        string[] At(string folder, string aps) => ["node", _lab[folder], .. _lab.Node(aps)[2..]];

        ToolResult[] results = await Lab.SucceedAsync(At("first", "p1"), At("rest", "p2,p3,p4"), _lab.Central("--active-aps", "3", "--set", $"calibration.recording={_lab["first"]}"));

        await _lab.AssertAsOneProcessAsync("--active-aps", "3");
        Assert.DoesNotContain("missing", results[1].Error);
        Assert.Contains("AP 'p1' is left out from 1 s to 2 s", Assert.Single(Dmimo.Summary(_lab["central"])["warnings"].AsArray()).ToString());
    }

    [Fact]
    public async Task Nodes_with_a_table_of_paths_each_are_lined_up_by_time()
    {
        _lab.Server.Start();
        await Dmimo.SucceedAsync("run", "--profile", _lab.Profile, "--out", _lab["found"], "--no-report");
        string[] rows = [.. File.ReadLines(_lab["found/paths.csv"]).Where(row => !(row.StartsWith("1.", StringComparison.Ordinal) && row.Contains(",p1,")) && !(row.StartsWith("2.5,", StringComparison.Ordinal) && !row.Contains(",p1,")))];
        File.WriteAllLines(_lab.Recording = _lab["all.csv"], rows);
        File.WriteAllLines(_lab["one.csv"], [rows[0], .. rows.Where(row => row.Contains(",p1,"))]);
        File.WriteAllLines(_lab["rest.csv"], rows.Where(row => !row.Contains(",p1,")));
        File.WriteAllText(_lab.Profile, Lab.Scene[..Lab.Scene.IndexOf("source:", StringComparison.Ordinal)] + "source: paths");

        await Lab.SucceedAsync(["node", _lab["one.csv"], .. _lab.Node("p1")[2..]], ["node", _lab["rest.csv"], .. _lab.Node("p2,p3,p4")[2..]], _lab.Central("--active-aps", "3"));

        await _lab.AssertAsOneProcessAsync("--active-aps", "3");
    }

    [Fact]
    public async Task Campaigns_on_one_server_stay_apart_whatever_they_and_their_aps_are_called()
    {
        _lab.Server.Start();
        File.WriteAllText(_lab.Profile, Lab.Scene.Replace("id: p1", "id: 'a.b >'").Replace("id: p2", "id: '*,é'"));
        string[] first = ["--campaign", "x.> *"], second = ["--campaign", "x.*", "--set", "source.seed=2"];

        await Lab.SucceedAsync(
            _lab.Node("a.b >,*,é", first), _lab.Node("p3,p4", first), _lab.Central(first),
            _lab.Node("p3,*,é,p4,a.b >", second), ["central", "--profile", _lab.Profile, "--nats", _lab.Server.Url, "--out", _lab["other"], .. second]);

        await _lab.AssertAsOneProcessAsync();
        Assert.NotEqual(File.ReadAllText(_lab["central/tracks.csv"]), File.ReadAllText(_lab["other/tracks.csv"]));
    }

    [Fact]
    public async Task They_start_in_any_order_and_a_campaign_can_be_run_again_otherwise()
    {
        using (ToolProcess node = new(_lab.Node("p1,p2,p3,p4")))
        {
            await node.UntilAsync("No NATS server answers");
            _lab.Server.Start();
            await node.UntilAsync("Waiting for the central unit");
            await Lab.SucceedAsync(_lab.Central());
            await node.ExitAsync(0);
        }

        string[] options = ["--active-aps", "3", "--steps", "25"];
        using ToolProcess central = new(_lab.Central(options));
        await central.UntilAsync("Waiting for nodes");
        await Lab.SucceedAsync(_lab.Node("p1,p2"), _lab.Node("p3,p4"));
        await central.ExitAsync(0);

        await _lab.AssertAsOneProcessAsync(options);
    }
}
