namespace DMimo.Benchmarks.View;

/// <summary>The share of a replay's throughput that the report and the live view take, with start-up and exit counted.</summary>
internal static class Cost
{
    private static readonly Case[] Cases =
    [
        new("Report", [], null),
        new("Neither", ["--no-report"], null),
        new("Report and live view, a browser reads", ["--dashboard-port", "0"], Browsers.ReadingAsync),
        new("Report and live view, a browser is stalled", ["--dashboard-port", "0"], Browsers.StalledAsync),
    ];

    public static async Task MeasureAsync(string folder, int steps, int rounds)
    {
        string In(string name) => Path.Combine(folder, name);
        await ToolRun.OfAsync(["simulate", "--profile", ToolRun.LabProfile, "--set", $"source.steps={steps}", "--out", folder]);
        string[] replay = ["run", In("meas"), "--profile", In("profile.yaml"), "--truth", In("truth.csv"), "--out", In("out")];
        Dictionary<Case, List<double>> wallsS = Cases.ToDictionary(each => each, _ => new List<double>());
        for (int round = 0; round < rounds; round++)
        {
            // Going back and forth keeps a machine whose speed drifts from favouring one case.
            foreach (Case each in round % 2 == 0 ? Cases : Enumerable.Reverse(Cases))
                wallsS[each].Add((await ToolRun.OfAsync([.. replay, .. each.Options], each.Browser)).WallS);
        }

        Console.WriteLine($"{steps} steps, {rounds} rounds: the median wall time with its range, and the throughput that is lost");
        double plainS = Median(wallsS[Cases.Single(each => each.Options is ["--no-report"])]);
        foreach ((Case each, List<double> timesS) in wallsS)
            Console.WriteLine($"{each.Name,-44}{Median(timesS),6:F2} s ({timesS.Min():F2} to {timesS.Max():F2}) {100 * (1 - plainS / Median(timesS)),5:F1} %");
    }

    private static double Median(List<double> values) => values.Order().Skip((values.Count - 1) / 2).Take(2 - values.Count % 2).Average();

    private sealed record Case(string Name, string[] Options, Func<Uri, Task, Task>? Browser);
}
