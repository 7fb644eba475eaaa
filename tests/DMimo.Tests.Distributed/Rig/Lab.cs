namespace DMimo.Tests.Distributed.Rig;

/// <summary>One test's server, folder and simulated campaign, and the commands that work on them.</summary>
internal sealed class Lab : IDisposable
{
    public const int Steps = 40;

    public const string Scene = """
        version: 1
        carrier_hz: 5600000000
        area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
        arrays:
          panel: {panel: {rows: 2, columns: 2}}
        aps:
          - {id: p1, array: panel, position_m: [0.5, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12}}
          - {id: p2, array: panel, position_m: [7.5, 0.4, 1.2], orientation_deg: {yaw: 140}}
          - {id: p3, array: panel, position_m: [7.5, 5.6, 2.2], orientation_deg: {yaw: -140, pitch: 12}}
          - {id: p4, array: panel, position_m: [0.5, 5.6, 1.2], orientation_deg: {yaw: -40}}
        source:
          plugin: simulator
          fft_size: 256
          tones: 201
          snapshot_rate_hz: 10
          steps: 40
          reflections: 1
          ues:
            - {waypoints_m: [[3, 2.2, 1.1], [5.5, 3.8, 1.3]], speed_m_s: 0.8, tilt_deg: 15}
        """;

    private static readonly string[] Tables = ["tracks.csv", "paths.csv", "active_aps.csv"];

    private readonly TempFolder _folder = new();

    public Lab(params string[] serverOptions)
    {
        Assert.SkipWhen(NatsServer.Program is null && Environment.GetEnvironmentVariable("CI") != "true", "nats-server is not installed.");
        Server = new(serverOptions);
        Url = Server.Url;
        Profile = _folder.Write("scene.yaml", Scene);
    }

    public NatsServer Server { get; }

    /// <summary>Where the commands connect: to its own server, unless a test brings others.</summary>
    public string Url { get; set; }

    public string Profile { get; set; }

    /// <summary>Empty while the simulator is the source.</summary>
    public string Recording { get; set; } = "";

    public string this[string name] => _folder[name];

    private string[] Named => Recording.Length > 0 ? [Recording] : [];

    public static Task<ToolResult[]> SucceedAsync(params string[][] commands) => Task.WhenAll(commands.Select(command => Task.Run(() => Dmimo.SucceedAsync(command)))).Soon();

    /// <summary>Writes the scene as the sounder's raw files, which are the source from then on.</summary>
    public async Task RecordAsync()
    {
        await Dmimo.SucceedAsync("simulate", "--profile", Profile, "--out", this["campaign"]);
        (Profile, Recording) = (this["campaign/profile.yaml"], this["campaign/meas"]);
    }

    public string[] Node(string aps, params string[] more) => ["node", .. Named, "--profile", Profile, "--aps", aps, "--nats", Url, .. more];

    public string[] Central(params string[] more) => ["central", "--profile", Profile, "--nats", Url, "--out", this["central"], .. more];

    /// <summary>A central unit in this process, whose steps go to a watch.</summary>
    public Task<RunSummary> CentralAsync(Watch watch, Func<ProfileDraft, ProfileDraft> change = null, double deadlineS = 0.1, CancellationToken? stop = null)
    {
        var draft = ProfileDraft.Load(Profile, PluginCatalogue.Load());
        Profile profile = (change?.Invoke(draft) ?? draft).Resolve();
        var options = new RunOptions { OutputFolder = this["central"], Sinks = [watch] };
        CancellationToken token = stop ?? TestContext.Current.CancellationToken;
        return Task.Run(() => CentralRun.RunAsync(profile, options, new() { Url = Url, Campaign = "default" }, TimeSpan.FromSeconds(deadlineS), _ => { }, token)).Soon();
    }

    /// <summary>Runs the same in one process, and expects the same tables to the byte.</summary>
    public async Task AssertAsOneProcessAsync(params string[] options)
    {
        await Dmimo.SucceedAsync(["run", .. Named, "--profile", Profile, "--out", this["alone"], "--no-report", .. options]);
        Assert.True(File.ReadAllLines(this["alone/tracks.csv"]).Length > 10);
        Assert.All(Tables, table => Assert.Equal(File.ReadAllText(this[$"alone/{table}"]), File.ReadAllText(this[$"central/{table}"])));
        Assert.All(["steps", "dropped", "complete"], (string key) => Assert.Equal($"{Dmimo.Summary(this["alone"])[key]}", $"{Dmimo.Summary(this["central"])[key]}"));
    }

    public long Traffic(string count) => (long)Dmimo.Summary(this["central"])["transport"][count];

    public void Dispose()
    {
        Server.Dispose();
        _folder.Dispose();
    }
}
