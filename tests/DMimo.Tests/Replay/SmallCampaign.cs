using System.Globalization;
using DMimo.Tests.Replay;

[assembly: AssemblyFixture(typeof(SmallCampaign))]

namespace DMimo.Tests.Replay;

/// <summary>Three seconds of raw sounder files from four panels, simulated once. Each test replays its own copy.</summary>
public sealed class SmallCampaign : IAsyncLifetime
{
    public const int SnapshotBytes = 16 * 128 * 4;

    public const string SiteYaml = """
        version: 1
        carrier_hz: 5600000000
        area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
        arrays:
          panel: {panel: {rows: 2, columns: 4}}
        aps:
          - {id: p1, array: panel, channel: 0, position_m: [0.5, 0.5, 2.4], orientation_deg: {yaw: 40, pitch: 15, roll: 0}}
          - {id: p2, array: panel, channel: 1, position_m: [7.5, 0.5, 1.0], orientation_deg: {yaw: 140, pitch: 0, roll: 90}}
          - {id: p3, array: panel, channel: 2, position_m: [4.0, 3.0, 2.7], orientation_deg: {yaw: 20, pitch: 90, roll: 0}}
          - {id: p4, array: panel, channel: 3, position_m: [4.0, 5.6, 1.5], orientation_deg: {yaw: -90, pitch: 0, roll: 30}}
        source:
          plugin: simulator
          fft_size: 128
          tones: 101
          snapshot_rate_hz: 10
          steps: 30
          ues: [{waypoints_m: [[2.5, 2, 1.1], [6, 3.5, 1.3], [2, 4, 0.8]], speed_m_s: 0.8, tilt_deg: 20}]
        """;

    private readonly TempFolder _folder = new();

    public async ValueTask InitializeAsync() => await Dmimo.SucceedAsync("simulate", "--profile", _folder.Write("site.yaml", SiteYaml), "--out", _folder["campaign"]);

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return default;
    }

    internal static string[] Run(TempFolder folder, params string[] options) => ["run", folder["meas"], "--profile", folder["profile.yaml"], "--out", folder["out"], .. options];

    internal static double Error(TempFolder folder, string key) => (double)Dmimo.Summary(folder["out"])["errors"][key];

    /// <summary>The steps, in tenths of a second, in which an AP has a row in a result file.</summary>
    internal static int[] StepsOf(TempFolder folder, string ap, string file = "paths.csv") => [.. File.ReadLines(folder["out/" + file]).Select(line => line.Split(','))
        .Where(cells => cells[1] == ap).Select(cells => (int)Math.Round(10 * double.Parse(cells[0], CultureInfo.InvariantCulture))).Distinct()];

    internal TempFolder Copy()
    {
        var copy = new TempFolder();
        foreach (string file in Directory.EnumerateFiles(_folder["campaign"], "*", SearchOption.AllDirectories))
        {
            string target = copy[Path.GetRelativePath(_folder["campaign"], file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }

        return copy;
    }
}
