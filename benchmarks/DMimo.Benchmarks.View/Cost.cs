namespace DMimo.Benchmarks.View;

/// <summary>The share of a replay's throughput that the report and the live view take, with start-up and exit counted.</summary>
internal static class Cost
{
    private static readonly Case[] Cases =
    [
        new("Neither", ["--no-report"], null),
        new("Report", [], null),
        new("Report and live view, a browser reads", ["--dashboard-port", "0"], Browsers.ReadingAsync),
        new("Report and live view, a browser is stalled", ["--dashboard-port", "0"], Browsers.StalledAsync),
    ];

    public static async Task MeasureAsync(string folder, int steps, int rounds)
    {
        string In(string name) => Path.Combine(folder, name);
        Task<ToolRun> ReplayAsync(Case each, int slot) =>
            ToolRun.OfAsync(["run", In("meas"), "--profile", In("profile.yaml"), "--truth", In("truth.csv"), "--out", In($"out-{slot}"), .. each.Options], each.Browser);
        await ToolRun.OfAsync(["simulate", "--profile", ToolRun.LabProfile, "--set", $"source.steps={steps}", "--out", folder]);

        // The summary is the last thing that a run writes before it turns to the report.
        ToolRun alone = await ReplayAsync(Cases[1], 0);
        TimeSpan report = File.GetLastWriteTimeUtc(In("out-0/report.html")) - File.GetLastWriteTimeUtc(In("out-0/summary.json"));
        Console.WriteLine($"Alone, {steps} steps take {alone.WallS:F2} s, of which the report takes the last {report.TotalSeconds:F2} s.");

        // The speed of a shared machine drifts by more than the cost that is looked for. Runs at the same time all meet the same speed.
        List<ToolRun[]> results = [];
        for (int round = 0; round < rounds; round++)
            results.Add(await Task.WhenAll(Cases.Select(ReplayAsync)));
        Console.WriteLine($"Side by side, the mean of {rounds}: wall time, CPU time, and the steps lost for each second of CPU time");
        for (int i = 0; i < Cases.Length; i++)
        {
            double[] lostPercent = [.. results.Select(runs => 100 * (1 - runs[0].CpuS / runs[i].CpuS))];
            Console.WriteLine($"{Cases[i].Name,-44}{results.Average(runs => runs[i].WallS),6:F2} s {results.Average(runs => runs[i].CpuS),6:F2} s "
                + $"{lostPercent.Average(),5:F1} % ({lostPercent.Min():F1} to {lostPercent.Max():F1})");
        }
    }

    private sealed record Case(string Name, string[] Options, Func<Uri, Task, Task>? Browser);
}
