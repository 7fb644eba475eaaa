using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using DMimo.Dsp;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Capturing;

public sealed class CheckTests(Scene scene) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Levels_SNR_clipping_and_dead_ports_are_those_of_the_signal()
    {
        const int FftSize = 256, Tones = 201, Ports = 4;
        const double Noise = 0.01;
        Func<int, double>[] amplitudes = [_ => 0.1, port => port == 2 ? 0 : 0.1, _ => 1.2, _ => 0];
        Complex[] period = [.. Enumerable.Range(0, FftSize).Select(n => Signal.At(n - 20.4, FftSize, Tones))];
        var random = new Random(1);
        foreach ((int channel, Func<int, double> amplitude) in amplitudes.Index())
        {
            short[] values = [.. Enumerable.Range(0, 20 * Ports * FftSize).Select(n => amplitude(n / FftSize % Ports) * period[n % FftSize] + Noise * random.NextComplexGaussian())
                .SelectMany(sample => new[] { sample.Real, sample.Imaginary }).Select(value => (short)Math.Clamp(Math.Round(32768 * value), short.MinValue, short.MaxValue))];
            File.WriteAllBytes(_folder[$"rx_ch{channel}_0.dat"], MemoryMarshal.AsBytes(values.AsSpan()));
        }

        string profile = _folder.Write("profile.yaml", Signal.Profile("{plugin: openucs, fft_size: 256, tones: 201, snapshot_rate_hz: 20}", Ports, 0, 1, 2, 3));
        ToolResult result = await Dmimo.RunAsync("check", _folder.Root, "--profile", profile, "--json");

        Assert.Equal(1, result.Status);
        JsonNode report = JsonNode.Parse(result.Output), sound = report["aps"][0];
        Assert.Equal(-20, (double)sound["level_dbfs"], 0.15);
        Assert.Equal(20 + 10 * Math.Log10((double)FftSize / Tones), (double)sound["snr_db"], 0.7);
        Assert.Collection(report["problems"].AsArray().Select(problem => (string)problem),
            problem => Assert.StartsWith("AP 'b' has no signal on port 2 ", problem),
            problem => Assert.StartsWith("AP 'c' clips", problem),
            problem => Assert.StartsWith("AP 'd' has no signal.", problem));
    }

    [Fact]
    public async Task A_live_set_up_passes_until_its_calibration_is_old_or_for_another_frequency()
    {
        await using var cables = new Serving(Path.Combine(scene.Measurement, "..", "b2b"), "--profile", scene.Profile);
        await using var room = new Serving(scene.Measurement, "--profile", scene.Profile, "--loop");
        string[] profile = ["--profile", scene.Profile, "--set", "source.plugin=tcp", "--set", $"calibration.recording={_folder["b2b"]}"];
        await Dmimo.SucceedAsync(["capture", .. profile, "--set", $"source.address={await cables.AddressAsync()}", "--record-only", "--out", _folder["b2b"]]);
        string[] check = ["check", .. profile, "--set", $"source.address={await room.AddressAsync()}", "--duration", "0.5"];
        Assert.Matches("at 5600000000 Hz.\\s+No problem", (await Dmimo.SucceedAsync(check)).Output);

        string meta = _folder["b2b/recording/ap1.sigmf-meta"];
        JsonNode changed = JsonNode.Parse(File.ReadAllText(meta));
        (changed["captures"][0]["core:frequency"], changed["captures"][0]["core:datetime"]) = (5.7e9, $"{DateTime.UtcNow.AddHours(-50):s}Z");
        File.WriteAllText(meta, changed.ToJsonString());
        ToolResult stale = await Dmimo.RunAsync(check);
        Assert.Equal(1, stale.Status);
        Assert.Contains("problem: The calibration is 50", stale.Output);
        Assert.Contains("problem: AP 'p2' is on 5600000000 Hz, and was calibrated at 5700000000 Hz", stale.Output);
    }
}
