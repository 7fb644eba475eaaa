using System.Diagnostics;

namespace DMimo.Tests.Live.Rig;

/// <summary>A process of its own, for what needs signals, an environment or a native library.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _error;

    /// <param name="command">The program and its arguments, after any NAME=value.</param>
    public Child(params string[] command)
    {
        _process = Process.Start(new ProcessStartInfo("env", command) { RedirectStandardOutput = true, RedirectStandardError = true });
        (_output, _error) = (ReadAsync(_process.StandardOutput), ReadAsync(_process.StandardError));
    }

    public static string[] Tool { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll")];

    public static async Task<ToolResult> RunAsync(params string[] command)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs Linux.");
        using var child = new Child(command);
        return await child.EndAsync();
    }

    /// <summary>Runs a capture until a condition holds, then ends it as a user would, and expects success.</summary>
    public static async Task<string> CaptureUntilAsync(string[] command, Func<bool> isEnough)
    {
        using var child = new Child(command);
        await child.UntilAsync(isEnough);
        await child.SignalAsync("TERM");
        ToolResult result = await child.EndAsync();
        Assert.True(result.Status == 0, $"Exit status {result.Status}: {result.Error}");
        return result.Error;
    }

    public Task SignalAsync(string name) => RunAsync("sh", "-c", $"kill -{name} {_process.Id}");

    public async Task UntilAsync(Func<bool> condition)
    {
        await Wait.UntilAsync(() => _process.HasExited || condition());
        if (_process.HasExited)
            Assert.Fail($"It ended early with status {_process.ExitCode}: {await _error}");
    }

    public async Task<ToolResult> EndAsync()
    {
        await _process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(Wait.Longest);
        return new(_process.ExitCode, await _output, await _error);
    }

    /// <summary>Kills it as kill -9 does.</summary>
    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private static Task<string> ReadAsync(StreamReader reader) => Wait.OnOwnThread(reader.ReadToEnd);
}
