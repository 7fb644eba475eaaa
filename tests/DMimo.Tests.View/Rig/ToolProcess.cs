using System.Diagnostics;

namespace DMimo.Tests.View.Rig;

/// <summary>The tool in a process of its own, for what needs its real standard streams.</summary>
internal sealed class ToolProcess(params string[] args) : IDisposable
{
    private const string Announcement = "The live view is at ";

    private readonly Process _process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), .. args]) { RedirectStandardOutput = true, RedirectStandardError = true });

    public StreamReader Output => _process.StandardOutput;

    public async Task<Uri> LiveViewAsync()
    {
        string line = await _process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken);
        Assert.StartsWith(Announcement, line);
        return new(line[Announcement.Length..]);
    }

    public async Task SucceedAsync()
    {
        string messages = await _process.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        await _process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(_process.ExitCode == 0, messages);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
