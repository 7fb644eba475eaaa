using System.Diagnostics;
using System.Text.Json.Nodes;

namespace DMimo.Benchmarks;

/// <summary>One run of the tool in a process of its own, as a user would start it.</summary>
internal sealed record ToolRun(JsonNode Summary, double WallS, double PeakMb)
{
    public double ProcessingS => Number("processing_s");

    public double MsPerApSnapshot => 1000 * ProcessingS / Number("ap_snapshots");

    public static ToolRun Replay(params string[] args)
    {
        using var output = new ScratchFolder();
        (double wallS, double peakMb) = Start(["run", .. args, "--out", output.Path]);
        return new(JsonNode.Parse(File.ReadAllText(Path.Combine(output.Path, "summary.json")))!, wallS, peakMb);
    }

    public static (double WallS, double PeakMb) Start(params string[] args)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), .. args]) { RedirectStandardError = true, RedirectStandardOutput = true })!;
        (Task<string> messages, _) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        long peakBytes = 0;
        while (!process.WaitForExit(50))
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peakBytes / 1e6) : throw new InvalidOperationException(messages.Result);
    }

    /// <summary>The run of median duration of each case. The cases take turns, so that a machine's drift meets them all alike.</summary>
    public static ToolRun[] Medians(int rounds, params string[][] cases)
    {
        ToolRun[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => cases.Select(Replay).ToArray())];
        return [.. cases.Select((_, index) => runs.Select(round => round[index]).OrderBy(run => run.ProcessingS).ElementAt(rounds / 2))];
    }

    public double Number(params string[] keys) => (double?)keys.Aggregate((JsonNode?)Summary, (node, key) => node?[key]) ?? double.NaN;

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just ended.
        }
    }
}

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("dmimo-benchmark-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
