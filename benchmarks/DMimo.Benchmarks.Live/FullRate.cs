using System.Diagnostics;

namespace DMimo.Benchmarks.Live;

/// <summary>Serves one simulated second of the paper's sounder in a loop, and captures it in another process.</summary>
internal sealed class FullRate(string folder, int seconds)
{
    private const int Aps = 8;

    private string Profile => Path.Combine(folder, "profile.yaml");

    private string Output => Path.Combine(folder, "capture");

    /// <summary>Returns whether the recording is the served bytes, all of them.</summary>
    public async Task<bool> MeasureAsync(bool isRecordOnly)
    {
        using (Process simulation = Start("simulate", "--profile", Path.Combine(AppContext.BaseDirectory, "simulated-lab.yaml"), "--set", "source.snapshot_rate_hz=200", "--steps", "200", "--out", folder))
            await simulation.StandardError.ReadToEndAsync();
        using Process server = Start("serve", Path.Combine(folder, "meas"), "--profile", Profile, "--port", "0", "--loop");
        try
        {
            string address = (await server.StandardError.ReadLineAsync())!.Split(' ')[^1];
            await CaptureAsync(["--set", "source.plugin=tcp", "--set", $"source.address={address}", "--duration", $"{seconds}", .. isRecordOnly ? ["--record-only"] : Array.Empty<string>()]);
        }
        finally
        {
            server.Kill();
        }

        int equal = Enumerable.Range(0, Aps).Sum(EqualSeconds);
        Console.WriteLine($"{equal} of {Aps * seconds} seconds of an AP equal what was served, byte for byte.");
        return equal == Aps * seconds;
    }

    private static Process Start(params string[] args) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "DMimo.Cli.dll"), .. args]) { RedirectStandardError = true })!;

    private async Task CaptureAsync(string[] options)
    {
        using Process capture = Start(["capture", "--profile", Profile, "--out", Output, .. options]);
        var clock = Stopwatch.StartNew();
        Task<string> messages = capture.StandardError.ReadToEndAsync();
        Console.WriteLine("   wall  recorded   memory   CPU so far");
        while (await Task.WhenAny(messages, Task.Delay(TimeSpan.FromSeconds(seconds / 6.0))) != messages)
        {
            capture.Refresh();
            double recordedMb = Directory.Exists(Output) ? new DirectoryInfo(Output).EnumerateFiles("*.sigmf-data", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6 : 0;
            if (!capture.HasExited)
                Console.WriteLine($"{clock.Elapsed.TotalSeconds,5:F1} s {recordedMb,6:F0} MB {capture.WorkingSet64 / 1e6,5:F0} MB {capture.TotalProcessorTime.TotalSeconds,8:F1} s");
        }

        Console.WriteLine(string.Join('\n', (await messages).Split('\n').Where(line => !line.StartsWith("Recording", StringComparison.Ordinal))));
        Console.WriteLine($"The process took {clock.Elapsed.TotalSeconds / seconds:F2} times the recording's length.");
    }

    private int EqualSeconds(int ap)
    {
        byte[] served = File.ReadAllBytes(Path.Combine(folder, "meas", $"rx_ch{ap}_0.dat")), recorded = new byte[served.Length];
        using FileStream file = File.OpenRead(Path.Combine(Output, "recording", $"ap{ap}.sigmf-data"));
        return Enumerable.Range(0, seconds).Count(_ => file.ReadAtLeast(recorded, recorded.Length, throwOnEndOfStream: false) == served.Length && recorded.AsSpan().SequenceEqual(served));
    }
}
