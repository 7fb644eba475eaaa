using System.Diagnostics;
using System.Text.Json.Nodes;
using DMimo.Distributed;
using DMimo.Host;
using DMimo.Tests.Distributed.Rig;
using static System.FormattableString;

namespace DMimo.Benchmarks.Distributed;

/// <summary>A live campaign: the real tool as the central unit, a real server, and nodes in this process.</summary>
internal static class Load
{
    private const int ApsOfNode = 8;

    // While the runtime compiles.
    private const int WarmUpSteps = 200;

    public static async Task MeasureAsync(string folder, Hall hall, string[] options)
    {
        (string profile, string truth, string output) = (Path.Combine(folder, "hall.yaml"), Path.Combine(folder, "truth.csv"), Path.Combine(folder, "out"));
        await File.WriteAllTextAsync(profile, hall.SiteYaml() + "source: {plugin: paths, delay_std_s: 0.2e-9, theta_std_deg: 1.15, phi_std_deg: 1.15}\n");
        await File.WriteAllLinesAsync(truth, hall.TruthCsv());
        using var server = new NatsServer();
        server.Start();
        string[] command = [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), "central", "--profile", profile, "--nats", server.Url, "--out", output, "--truth", truth, "--json-lines", .. options];
        using Process central = Process.Start(new ProcessStartInfo("dotnet", command) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        try
        {
            Task<string> said = central.StandardError.ReadToEndAsync();
            Task nodes = Task.WhenAll(Enumerable.Range(0, hall.Aps).Chunk(ApsOfNode).Select(aps => NodeAsync(profile, hall, aps, server.Url)));
            (List<double> latenciesS, double cpuS) = await WatchAsync(central, hall.Steps - 1);
            await central.WaitForExitAsync();
            if (central.ExitCode != 0)
                throw new InvalidOperationException(await said);
            await nodes;
            Print(hall, JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(output, "summary.json")))!, latenciesS, cpuS);
        }
        finally
        {
            central.Kill();
        }
    }

    private static Task<NodeTally> NodeAsync(string file, Hall hall, int[] aps, string url)
    {
        Profile profile = ProfileDraft.Load(file, PluginCatalogue.Load().With<HallPlugin>())
            .With("source", Invariant($"{{plugin: hall, aps: {hall.Aps}, ues: {hall.Ues}, reach_m: {hall.ReachM}, steps: {hall.Steps}, first_ap: {aps[0]}, ap_count: {aps.Length}}}")).Resolve();
        var task = new NodeTask([.. aps.Select(ap => $"a{ap}")], "", IsPaced: true);
        return Task.Run(() => NodeRun.RunAsync(profile, task, new() { Threads = 1 }, new TransportSettings { Url = url, Campaign = "default" }, _ => { }, CancellationToken.None));
    }

    // The steps after the warm-up, and the processor time of the whole process while it made them.
    private static async Task<(List<double> LatenciesS, double CpuS)> WatchAsync(Process central, int lastStep)
    {
        (List<double> latenciesS, TimeSpan? first, TimeSpan last) = ([], null, default);
        while (await central.StandardOutput.ReadLineAsync() is { } line)
        {
            JsonNode step = JsonNode.Parse(line)!;
            if ((long)step["step"]! is < WarmUpSteps || (long)step["step"]! >= lastStep)
                continue;
            central.Refresh();
            if (first is not null)
                latenciesS.Add((double)step["latency_s"]!);
            first ??= central.TotalProcessorTime;
            last = central.TotalProcessorTime;
        }

        return (latenciesS, (last - first)?.TotalSeconds ?? double.NaN);
    }

    private static void Print(Hall hall, JsonNode summary, List<double> latenciesS, double cpuS)
    {
        latenciesS.Sort();
        double Ms(double quantile) => latenciesS.Count == 0 ? double.NaN : 1e3 * latenciesS[(int)(quantile * (latenciesS.Count - 1))];
        (double steps, JsonNode traffic, JsonNode? errors) = ((double)summary["steps"]!, summary["transport"]!, summary["errors"]);
        Console.WriteLine($"{hall.Aps} APs, {hall.Ues} UEs, reach {hall.ReachM} m: {steps} steps, {summary["dropped"]} dropped, {summary["ap_snapshots_missing"]} AP steps missing, {traffic["late"]} late reports");
        Console.WriteLine($"  after the warm-up: {latenciesS.Count} steps, {1e3 * cpuS / latenciesS.Count:F2} ms of processor time each; latency {Ms(0.5):F1} ms median, {Ms(0.99):F1} ms p99");
        Console.WriteLine($"  {(double)traffic["bytes"]! / hall.Aps / (hall.Steps / Hall.RateHz) / 1e3:F1} kB for each AP and second");
        Console.WriteLine($"  ms in a stage for each step of the whole run: {string.Join(", ", summary["stage_cpu_s"]!.AsObject().Skip(3).Select(stage => $"{stage.Key} {1e3 * (double)stage.Value! / steps:F2}"))}");
        Console.WriteLine($"  mean error {(double?)errors?["mean_error_m"]:F3} m, covered {(double?)errors?["covered"]:F3}, {(double?)errors?["false_per_step"]:F3} false tracks a step");
    }
}
