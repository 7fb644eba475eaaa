namespace DMimo.Benchmarks;

/// <summary>Markdown tables of the default settings on given data.</summary>
internal static class Tables
{
    public static void Accuracy(DataSet[] sets)
    {
        Heading("Data", "Mean error (m)", "RMSE (m)", "95 % (m)", "OSPA (m)", "Covered", "False a step", "Switches", "Inside the 95 % ellipsoid");
        foreach (DataSet set in sets)
        {
            ToolRun[] runs = [.. set.Recordings.Select(recording => ToolRun.Replay(recording.Recording, "--profile", set.Profile, "--truth", recording.Truth))];
            double Mean(string key) => runs.Average(run => run.Number("errors", key));
            Console.WriteLine($"| {set.Name} | {Mean("mean_error_m"):F4} | {Mean("rmse_m"):F4} | {Mean("p95_error_m"):F4} | {Mean("ospa_m"):F4} | {Mean("covered"):P1} | {Mean("false_per_step"):F3} | {Mean("id_switches")} | {Mean("inside_ellipsoid"):P1} |");
        }
    }

    public static void Speed(DataSet[] sets)
    {
        Heading("Data", "One thread (s)", "An AP snapshot (ms)", "Of that, extraction (ms)", "Two threads (s)", "Speed-up", "With start-up (s)", "Peak memory (MB)");
        foreach (DataSet set in sets)
        {
            string[] run = [set.Recordings[0].Recording, "--profile", set.Profile];
            if (ToolRun.Medians(3, [.. run, "--threads", "1"], [.. run, "--threads", "2"]) is [var one, var two] && one.Number("ap_snapshots") is > 0 and double snapshots)
                Console.WriteLine($"| {set.Name} | {one.ProcessingS:F2} | {one.MsPerApSnapshot:F3} | {1000 * one.Number("stage_cpu_s", "extraction") / snapshots:F3} | {two.ProcessingS:F2} | {one.ProcessingS / two.ProcessingS:F2} | {two.WallS:F2} | {two.PeakMb:F0} |");
        }
    }

    public static void Heading(params string[] columns) => Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}");
}
