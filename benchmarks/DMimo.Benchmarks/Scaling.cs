using DMimo.Geometry;

namespace DMimo.Benchmarks;

/// <summary>Replays of raw files that the simulator writes first, with the sounder's full 813 tones.</summary>
internal static class Scaling
{
    public static void RealTime()
    {
        using var folder = new ScratchFolder();
        string[] run = Simulate(folder.Path, aps: 8, ues: 1, steps: 3000, rateHz: 200);
        Tables.Heading("15 s at 200 steps a second", "Took (s)", "Median latency (ms)", "99th percentile (ms)", "Peak memory (MB)");
        string[] names = ["At its own pace", "One thread, unpaced", "Two threads, unpaced"];
        foreach ((string name, ToolRun result) in names.Zip([ToolRun.Replay([.. run, "--pace"]), .. ToolRun.Medians(3, [.. run, "--threads", "1"], [.. run, "--threads", "2"])]))
            Console.WriteLine($"| {name} | {result.ProcessingS:F2} | {1000 * result.Number("latency_s", "median"):F1} | {1000 * result.Number("latency_s", "p99"):F1} | {result.PeakMb:F0} |");
    }

    public static void Growth()
    {
        Tables.Heading("Steps", "APs", "UEs", "Ports", "One thread (s)", "Against the first", "An AP snapshot (ms)", "Mean error (m)", "Peak memory (MB)");
        using var scratch = new ScratchFolder();
        (int Steps, int Aps, int Ues, int Columns, int Rows)[] cases = [(200, 8, 1, 4, 2), (2000, 8, 1, 4, 2), (200, 80, 1, 4, 2), (200, 8, 10, 4, 2), (200, 8, 1, 16, 4)];
        ToolRun[] runs = ToolRun.Medians(3, [.. cases.Select((size, index) =>
        {
            string folder = Directory.CreateDirectory(Path.Combine(scratch.Path, $"{index}")).FullName;
            return (string[])[.. Simulate(folder, size.Aps, size.Ues, size.Steps, rateHz: 20, size.Rows, size.Columns), "--threads", "1", "--truth", Path.Combine(folder, "truth.csv")];
        })]);
        foreach (((int steps, int aps, int ues, int columns, int rows), ToolRun run) in cases.Zip(runs))
            Console.WriteLine($"| {steps} | {aps} | {ues} | {2 * rows * columns} | {run.ProcessingS:F2} | {run.ProcessingS / runs[0].ProcessingS:F1} | {run.MsPerApSnapshot:F2} | {run.Number("errors", "mean_error_m"):F3} | {run.PeakMb:F0} |");
    }

    /// <summary>Panels along the two long walls of a room of 15 × 6 × 3 m.</summary>
    public static string SiteYaml(int aps, int ues = 1, int rows = 2, int columns = 4)
    {
        var walkable = new Area(new(1, 1.2, 0.8), new(14, 4.8, 1.6));
        string Ap(int i) => $"{{id: p{i}, array: panel, channel: {i}, position_m: {new Vec3(15 * (i / 2 + 0.5) / (aps / 2), i % 2 == 0 ? 0.4 : 5.6, (i + 1) % 4 < 2 ? 2.3 : 1.2)}, orientation_deg: {{yaw: {(i % 2 == 0 ? 90 : -90)}, pitch: 8}}}}";
        string Ue(int i) => $"{{waypoints_m: [{string.Join(", ", Enumerable.Range(1 + 3 * i, 3).Select(point => walkable.At(Spread.InCube(point))))}]}}";
        return $$$"""
            carrier_hz: 5600000000
            area: {min_m: [0, 0, 0], max_m: [15, 6, 3]}
            arrays: {panel: {panel: {rows: {{{rows}}}, columns: {{{columns}}} } } }
            aps: [{{{string.Join(", ", Enumerable.Range(0, aps).Select(Ap))}}}]
            source: {plugin: simulator, ues: [{{{string.Join(", ", Enumerable.Range(0, ues).Select(Ue))}}}]}
            """;
    }

    private static string[] Simulate(string folder, int aps, int ues, int steps, int rateHz, int rows = 2, int columns = 4)
    {
        string site = Path.Combine(folder, "site.yaml");
        File.WriteAllText(site, SiteYaml(aps, ues, rows, columns));
        ToolRun.Start("simulate", "--profile", site, "--out", folder, "--steps", $"{steps}", "--set", $"source.snapshot_rate_hz={rateHz}");
        return [Path.Combine(folder, "meas"), "--profile", Path.Combine(folder, "profile.yaml")];
    }
}
