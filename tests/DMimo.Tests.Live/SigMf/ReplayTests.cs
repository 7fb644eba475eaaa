using System.Formats.Tar;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using DMimo.Dsp;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.SigMf;

/// <summary>One campaign, written as other programs would write it, through <c>dmimo run</c>.</summary>
public sealed class ReplayTests(Scene scene) : IDisposable
{
    private const int Samples = Scene.Ports * Scene.FftSize;

    private readonly TempFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ci16_le")]
    [InlineData("ci16_be")]
    [InlineData("cu16_le")]
    [InlineData("ci32_be")]
    [InlineData("cu32_le")]
    [InlineData("cf32_le")]
    [InlineData("cf64_be")]
    [InlineData("ri16_le")]
    [InlineData("rf32_be")]
    public async Task Interleaved_channels_of_any_type_give_the_same_tracks(string type)
    {
        short[][] channels = [.. Enumerable.Range(0, Scene.Aps).Select(ValuesOf)];
        IEnumerable<short> values = Enumerable.Range(0, channels[0].Length / 2).SelectMany(n => channels.SelectMany(channel => channel[(2 * n)..(2 * n + 2)]));
        bool isReal = type[0] == 'r';
        string meta = Write("all", type, isReal ? 2 * Scene.Aps : Scene.Aps, [.. values.SelectMany(value => Encode(value, type))], [new JsonObject { ["core:sample_start"] = 0 }]);
        if (isReal)
            await Dmimo.RefuseAsync(Run(meta), "are real", "iq_pairs");
        await Dmimo.SucceedAsync([.. Run(meta), "--set", $"source.iq_pairs={isReal}"]);
        AssertNear(scene.Tracks, 1e-3);
    }

    [Fact]
    public async Task Headers_within_snapshots_a_collection_and_an_archive_change_nothing()
    {
        const int Packet = 700;
        string[] names = ["z", "y", "x", "w"];
        foreach ((int channel, string name) in names.Index())
        {
            byte[][] packets = [.. scene.BytesOf(channel).Chunk(4 * Packet)];
            Write($"set/{name}", "ci16_le", 1, [.. packets.SelectMany(packet => Enumerable.Repeat((byte)0x7f, 6).Concat(packet))],
                packets.Select((_, index) => new JsonObject { ["core:sample_start"] = index * Packet, ["core:header_bytes"] = 6, ["core:frequency"] = 5.6e9 }));
        }

        string collection = _folder.Write("set/set.sigmf-collection", $$$"""{"collection": {"core:version": "1.2.0", "core:streams": [{{{string.Join(", ", names.Select(name => $$"""{"name": "{{name}}", "hash": ""}"""))}}}]}}""");
        TarFile.CreateFromDirectory(_folder["set"], _folder["set.sigmf"], includeBaseDirectory: true);
        foreach (string path in new[] { collection, _folder["set.sigmf"] })
        {
            Assert.DoesNotContain("warning", (await Dmimo.SucceedAsync(Run(path))).Error);
            Assert.Equal(scene.Tracks, Scene.TracksIn(Out));
        }
    }

    [Theory]
    [InlineData("time")]
    [InlineData("index")]
    [InlineData("index within a snapshot")]
    [InlineData("bursts")]
    public async Task Captures_after_a_gap_keep_their_times_and_their_ports(string told)
    {
        (int First, int End)[] parts = told switch
        {
            "index within a snapshot" => [(0, 10 * Samples + 300), (14 * Samples - 77, Scene.Steps * Samples)],
            "bursts" => [.. Enumerable.Range(0, Scene.Steps).Where(step => step is < 10 or >= 14).Select(step => (step * Samples, (step + 1) * Samples))],
            _ => [(0, 10 * Samples), (14 * Samples, Scene.Steps * Samples)],
        };
        JsonObject CaptureOf((int First, int End) part, int index) => new()
        {
            ["core:sample_start"] = parts.Take(index).Sum(earlier => earlier.End - earlier.First),
            [told == "time" ? "core:datetime" : "core:global_index"] = told == "time" ? (JsonNode)$"2025-03-01T12:00:0{part.First / Samples / 10}.{part.First / Samples % 10}Z"
                : 5000 + (told == "bursts" ? part.First / Samples * 25_000_000L : part.First),
        };
        for (int channel = 0; channel < Scene.Aps; channel++)
            Write($"set/rx{channel}", "ci16_le", 1, [.. parts.SelectMany(part => scene.BytesOf(channel)[(4 * part.First)..(4 * part.End)])], parts.Select(CaptureOf));
        await Dmimo.SucceedAsync(Run(_folder["set"]));

        Assert.Equal((Scene.Steps - 4, 4), ((int)Dmimo.Summary(Out)["steps"], (int)Dmimo.Summary(Out)["dropped"]));
        AssertNear(string.Join('\n', scene.Tracks.Split('\n').Where((line, index) => index == 0 || (line.Length > 0 && Number(line.Split(',')[0]) is < 0.95 or > 1.35))), 0.1);
    }

    [Theory]
    [InlineData("ci8", 4)]
    [InlineData("cu8", 1)]
    [InlineData("ri16_be", 2)]
    public async Task Free_running_radios_locate_a_sender_from_their_streams(string type, int slots)
    {
        const int FftSize = 64, Tones = 21, Ports = 4, Slot = 5 * FftSize, Steps = 8, Period = 4 * Ports * Slot;
        const double RateHz = 10 * Period, WavelengthM = Physics.LightSpeedMPerS / 2.4e9;
        (double X, double Y) sender = (3, 2.5);
        var random = new Random(5);
        Complex[] signal = [.. Enumerable.Range(0, FftSize).Select(n => Signal.At(n - 9.6, FftSize, Tones))];
        foreach ((int ap, double y) in new[] { 0.0, 2, 5 }.Index())
        {
            double sine = (sender.Y - y) / double.Hypot(sender.X, sender.Y - y), cycles = (type[0] == 'r' ? 0.25 : 0) + (ap - 1.2) * 0.4 / FftSize;
            Complex At(int n, int chain) => 100 * random.NextComplexGaussian()
                + signal[(n + 13 * ap) % FftSize] * Complex.FromPolarCoordinates(12000, Math.Tau * (cycles * n + 0.0624568 / WavelengthM * sine * ((chain * slots + n / Slot % slots) % 2)));
            IEnumerable<double> values = Enumerable.Range(0, Steps * Period).SelectMany(n => Enumerable.Range(0, Ports / slots).Select(chain => At(n, chain)))
                .SelectMany(sample => type[0] == 'r' ? new[] { sample.Real } : [sample.Real, sample.Imaginary]);
            Write($"set/rx{ap}", type, Ports / slots, [.. values.SelectMany(value => Encode((short)value, type))], [], RateHz);
        }

        string source = $"{{plugin: sigmf, content: stream, slots: {slots}, sample_rate_hz: {RateHz}, fft_size: 64, tones: 21, snapshot_rate_hz: 10, intermediate_hz: {RateHz / 4}, front_end: {{max_offset_ppm: 1}}}}";
        string profile = _folder.Write("profile.yaml", Signal.Profile(source, Ports, 0, Ports / slots, 2 * Ports / slots));
        await Dmimo.SucceedAsync("run", _folder["set"], "--profile", profile, "--out", Out, "--no-report", "--set", "aps.0.position_m=[0, 0, 1]", "--set", "aps.2.position_m=[0, 5, 1]");

        double[] last = RowsOf(Scene.TracksIn(Out))[^1];
        Assert.Equal(0.1 * (Steps - 1), last[0], 6);
        Assert.InRange(double.Hypot(last[2] - sender.X, last[3] - sender.Y), 0, 0.1);
    }

    [Fact]
    public async Task A_profile_that_does_not_fit_is_named()
    {
        await Dmimo.RefuseAsync(Run(Write("one", "ci16_le", 1, scene.BytesOf(0), [])), "AP 'p2' takes 1 of the channels", "there are 1");
        await Dmimo.RefuseAsync(Run(Write("short", "ci16_le", 4, new byte[64], [])), "no whole snapshot of 1024 samples");
    }

    private static byte[] Encode(short value, string type)
    {
        byte[] bytes = type[1..].Split('_')[0] switch
        {
            "i8" => [(byte)(sbyte)Math.Round(value / 256.0)],
            "u8" => [(byte)Math.Round(value / 256.0 + 128)],
            "i16" => BitConverter.GetBytes(value),
            "u16" => BitConverter.GetBytes((ushort)(value + 32768)),
            "i32" => BitConverter.GetBytes(value << 16),
            "u32" => BitConverter.GetBytes((uint)(value + 32768) << 16),
            "f32" => BitConverter.GetBytes(value / 32768f),
            _ => BitConverter.GetBytes(value / 32768.0),
        };
        return type.EndsWith("_be", StringComparison.Ordinal) ? [.. bytes.Reverse()] : bytes;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[][] RowsOf(string tracks) => [.. tracks.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(',')[..5].Select(Number).ToArray())];

    private void AssertNear(string expected, double toleranceM) =>
        Assert.Equal(RowsOf(expected), RowsOf(Scene.TracksIn(Out)), (a, b) => a[0] == b[0] && a.Zip(b).Skip(2).All(pair => Math.Abs(pair.First - pair.Second) < toleranceM));

    private short[] ValuesOf(int channel) => MemoryMarshal.Cast<byte, short>(scene.BytesOf(channel)).ToArray();

    private string[] Run(string recording) => ["run", recording, "--profile", scene.Profile, "--set", "source.plugin=sigmf", "--out", Out, "--no-report"];

    private string Write(string name, string type, int channels, byte[] data, IEnumerable<JsonObject> captures, double rateHz = 250e6)
    {
        var global = new JsonObject { ["core:datatype"] = type, ["core:version"] = "1.2.0", ["core:num_channels"] = channels, ["core:sample_rate"] = rateHz };
        string meta = _folder.Write($"{name}.sigmf-meta", new JsonObject { ["global"] = global, ["captures"] = new JsonArray([.. captures]), ["annotations"] = new JsonArray() }.ToJsonString());
        File.WriteAllBytes(_folder[$"{name}.sigmf-data"], data);
        return meta;
    }
}
