namespace DMimo.Benchmarks.View;

/// <summary>Shows that neither the report nor the memory for it grows with the run.</summary>
internal static class LongRun
{
    private const int HeapLimitMb = 64;

    // Few tones and no reflections keep the run short. The report's size is set by the number of samples and of paths in them.
    private static readonly string[] LightChannel = ["fft_size=64", "tones=51", "sample_rate_hz=100e6", "reflections=0", "scatterers=2"];

    public static async Task MeasureAsync(string folder, int steps)
    {
        ToolRun run = await ToolRun.OfAsync(["run", "--profile", ToolRun.LabProfile, "--out", folder, $"--set=source.steps={steps}", .. LightChannel.Select(setting => $"--set=source.{setting}")]);
        ToolRun report = await ToolRun.OfAsync(["report", folder], heapLimitMb: HeapLimitMb);
        Console.WriteLine($"{steps} steps: report.html has {new FileInfo(Path.Combine(folder, "report.html")).Length / 1e6:F2} MB, and the run peaks at {run.PeakMb:F0} MB.");
        Console.WriteLine($"`dmimo report` takes {report.WallS:F2} s with its heap limited to {HeapLimitMb} MB.");
    }
}
