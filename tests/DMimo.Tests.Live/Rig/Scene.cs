using DMimo.Tests.Live.Rig;

[assembly: AssemblyFixture(typeof(Scene))]

namespace DMimo.Tests.Live.Rig;

/// <summary>A small simulated campaign in the sounder's format, with the tracks of its replay: four APs for 2.5 seconds.</summary>
public sealed class Scene : IAsyncLifetime
{
    public const int Aps = 4;
    public const int Ports = 8;
    public const int FftSize = 128;
    public const int Steps = 25;
    public const int SnapshotBytes = Ports * FftSize * 4;

    private const string Site = """
        version: 1
        carrier_hz: 5600000000
        area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
        arrays: {panel: {panel: {rows: 2, columns: 2}}}
        aps:
          - {id: p1, array: panel, position_m: [0.4, 0.4, 2.2], orientation_deg: {yaw: 40, pitch: 12}}
          - {id: p2, array: panel, position_m: [7.6, 0.4, 1.2], orientation_deg: {yaw: 140}}
          - {id: p3, array: panel, position_m: [7.6, 5.6, 2.2], orientation_deg: {yaw: -140, pitch: 12}}
          - {id: p4, array: panel, position_m: [0.4, 5.6, 1.2], orientation_deg: {yaw: -40}}
        source:
          plugin: simulator
          sample_rate_hz: 250000000
          fft_size: 128
          tones: 101
          snapshot_rate_hz: 10
          steps: 25
          ues: [{waypoints_m: [[3, 2, 1.1], [5, 4, 1.1]], speed_m_s: 0.8}]
        """;

    private readonly string _root = Directory.CreateTempSubdirectory("dmimo scene ").FullName;

    public string Simulating => Path.Combine(_root, "site.yaml");

    public string Profile => Path.Combine(_root, "profile.yaml");

    public string Measurement => Path.Combine(_root, "meas");

    public string Tracks => TracksIn(Path.Combine(_root, "replay"));

    public static string TracksIn(string folder) => File.ReadAllText(Path.Combine(folder, "tracks.csv"));

    public byte[] BytesOf(int channel, int second) => File.ReadAllBytes(Path.Combine(Measurement, $"rx_ch{channel}_{second}.dat"));

    public byte[] BytesOf(int channel) => [.. Enumerable.Range(0, 3).SelectMany(second => BytesOf(channel, second))];

    public async ValueTask InitializeAsync()
    {
        File.WriteAllText(Simulating, Site);
        await Dmimo.SucceedAsync("simulate", "--profile", Simulating, "--out", _root);
        await Dmimo.SucceedAsync("run", Measurement, "--profile", Profile, "--out", Path.Combine(_root, "replay"), "--no-report");
        Assert.True(Tracks.AsSpan().Count('\n') > Steps - 4, Tracks);
    }

    public ValueTask DisposeAsync()
    {
        Directory.Delete(_root, recursive: true);
        return default;
    }
}
