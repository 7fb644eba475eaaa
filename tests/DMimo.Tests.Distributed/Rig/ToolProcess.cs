using System.Diagnostics;
using System.Text;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>The tool in a process of its own, which can be killed. Disposing of it does that.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _said = new();

    public ToolProcess(string[] args, Dictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), .. args]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment ?? [])
            start.Environment[name] = value;
        _process = Process.Start(start);
        _process.OutputDataReceived += Hear;
        _process.ErrorDataReceived += Hear;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>Both of its streams so far.</summary>
    public string Said
    {
        get
        {
            lock (_said)
                return _said.ToString();
        }
    }

    public Task UntilAsync(string text) => Wait.UntilAsync(() => Said.Contains(text, StringComparison.Ordinal), () => Said);

    public async Task ExitAsync(int status)
    {
        await Wait.UntilAsync(() => _process.HasExited, () => Said);
        await _process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(_process.ExitCode == status, Said);
    }

    /// <summary>Ends it as a user would, and expects it to agree.</summary>
    public async Task StopAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await ExitAsync(0);
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Hear(object sender, DataReceivedEventArgs line)
    {
        lock (_said)
            _said.AppendLine(line.Data);
    }
}
