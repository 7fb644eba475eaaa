using System.Diagnostics;

namespace DMimo.Benchmarks.View;

/// <summary>One whole process of the tool, from its start to its exit.</summary>
internal sealed record ToolRun(double WallS, double PeakMb)
{
    public static string LabProfile { get; } = Path.Combine(AppContext.BaseDirectory, "simulated-lab.yaml");

    /// <summary>Runs the tool. A browser is given the live view's address, and is told when the tool has gone.</summary>
    public static async Task<ToolRun> OfAsync(string[] args, Func<Uri, Task, Task>? browser = null, int? heapLimitMb = null)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), .. args]) { RedirectStandardError = true };
        if (heapLimitMb is { } limit)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{(long)limit << 20:x}";
        var clock = Stopwatch.StartNew();
        using Process tool = Process.Start(start)!;
        Task exit = tool.WaitForExitAsync();
        Task<long> peakBytes = WatchMemoryAsync(tool, exit);
        Task watching = browser is null ? Task.CompletedTask : browser(new((await tool.StandardError.ReadLineAsync())!.Split(' ')[^1]), exit);
        string messages = await tool.StandardError.ReadToEndAsync();
        await exit;
        double wallS = clock.Elapsed.TotalSeconds;
        await watching;
        return tool.ExitCode == 0 ? new(wallS, await peakBytes / 1e6) : throw new InvalidOperationException(messages);
    }

    private static async Task<long> WatchMemoryAsync(Process tool, Task exit)
    {
        long peakBytes = 0;
        try
        {
            while (await Task.WhenAny(exit, Task.Delay(50)) != exit)
            {
                tool.Refresh();
                peakBytes = Math.Max(peakBytes, tool.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException)
        {
            // It left between the two looks.
        }

        return peakBytes;
    }
}
