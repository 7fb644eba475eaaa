using System.ComponentModel;
using System.Diagnostics;

namespace DMimo.Benchmarks.View;

/// <summary>One whole process of the tool, from its start to its exit.</summary>
internal sealed record ToolRun(double WallS, double CpuS, double PeakMb)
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
        Task<ToolRun> usage = WatchAsync(tool, exit);
        Task watching = browser is null ? Task.CompletedTask : browser(new((await tool.StandardError.ReadLineAsync())!.Split(' ')[^1]), exit);
        string messages = await tool.StandardError.ReadToEndAsync();
        await exit;
        double wallS = clock.Elapsed.TotalSeconds;
        await watching;
        return tool.ExitCode == 0 ? await usage with { WallS = wallS } : throw new InvalidOperationException(messages);
    }

    // .NET tells a process's usage only while it lives.
    private static async Task<ToolRun> WatchAsync(Process tool, Task exit)
    {
        var usage = new ToolRun(0, 0, 0);
        try
        {
            while (await Task.WhenAny(exit, Task.Delay(25)) != exit)
            {
                tool.Refresh();
                usage = new(0, tool.TotalProcessorTime.TotalSeconds, Math.Max(usage.PeakMb, tool.PeakWorkingSet64 / 1e6));
            }
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It left between the two looks.
        }

        return usage;
    }
}
