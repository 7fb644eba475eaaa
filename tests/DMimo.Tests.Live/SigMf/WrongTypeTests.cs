using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.SigMf;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.SigMf;

/// <summary>Samples of a known type, under the right name and under wrong ones.</summary>
public sealed class WrongTypeTests : IDisposable
{
    private const int Samples = 8192;

    private static readonly string[][] Families =
    [
        ["ci8", "cu8"],
        ["ci16_le", "cu16_le", "ci16_be", "cu16_be"],
        ["ci32_le", "cu32_le", "ci32_be", "cu32_be"],
        ["cf32_le", "cf32_be"],
        ["cf64_le", "cf64_be"],
    ];

    private readonly TempFolder _folder = new();
    private readonly Random _random = new(7);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ci8", "cu8", "signed")]
    [InlineData("cu16_le", "ci16_le", "unsigned")]
    [InlineData("ci16_be", "ci16_le", "big-endian")]
    public async Task A_run_names_the_true_type_and_is_silent_once_it_is_set(string type, string label, string word)
    {
        const string Source = "{plugin: sigmf, content: slots, sample_rate_hz: 2e7, fft_size: 64, tones: 51}";
        string profile = _folder.Write("profile.yaml", Signal.Profile(Source, 4, 0));
        Complex[] period = [.. Enumerable.Range(0, 64).Select(n => 0.3 * Signal.At(n - 1.4, 64, 51))];
        byte[] bytes = Encode(ValuesOf(n => period[n % 64] + 0.02 * _random.NextComplexGaussian()), type);
        async Task<string> WarningsAsync(string stated)
        {
            string meta = Write(bytes, stated);
            await Dmimo.SucceedAsync("run", meta, "--profile", profile, "--out", _folder["out"], "--no-report");
            return Dmimo.Summary(_folder["out"])["warnings"].ToJsonString();
        }

        Assert.Matches($"rx.sigmf-meta.* as {label}.* {word} .*core:datatype to {type}", await WarningsAsync(label));
        Assert.DoesNotContain("core:datatype", await WarningsAsync(type));
    }

    [Theory]
    [InlineData("noise", 0.01)]
    [InlineData("noise", 0.1)]
    [InlineData("noise", 0.3)]
    [InlineData("sine", 0.05)]
    [InlineData("sine", 0.5)]
    [InlineData("sine", 0.9)]
    [InlineData("bursts", 0.2)]
    public void Every_wrong_sign_and_order_is_named(string signal, double level)
    {
        double[] values = SignalOf(signal, level);
        foreach ((string type, string label) in Families.SelectMany(PairsOf))
        {
            string[] warnings = WarningsOf(Encode(values, type), label);
            Assert.True(warnings is [var one] && one.EndsWith($" {type}.", StringComparison.Ordinal),
                $"{type} as {label}: {string.Join(' ', warnings)}");
        }
    }

    [Theory]
    [InlineData("noise", 2)]
    [InlineData("noise", 30)]
    [InlineData("noise", 150)]
    [InlineData("12 bits", 3000)]
    public void At_16_bits_a_weak_or_coarse_signal_is_enough(string signal, double steps)
    {
        double[] values = SignalOf(signal, steps / 32768);
        Assert.All(PairsOf(Families[1]), pair =>
            Assert.EndsWith($" {pair.Type}.", Assert.Single(WarningsOf(Encode(values, pair.Type), pair.Label))));
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("sine")]
    [InlineData("bursts")]
    [InlineData("12 bits")]
    [InlineData("8 bits")]
    [InlineData("8 bits, stretched")]
    [InlineData("constant")]
    [InlineData("four points")]
    [InlineData("even")]
    [InlineData("offset")]
    public void The_right_type_is_never_doubted_from_silence_to_heavy_clipping(string signal)
    {
        foreach (double level in new[] { 0, 1e-4, 0.004, 0.03, 0.25, 0.55, 0.8, 0.95, 1, 1.3, 4, 100 })
        {
            double[] values = SignalOf(signal, level);
            foreach (string type in Families.SelectMany(family => family))
                Assert.True(WarningsOf(Encode(values, type), type) is [], $"{type} at {level}");
        }
    }

    private static IEnumerable<(string Type, string Label)> PairsOf(string[] family) =>
        from type in family from label in family where type != label select (type, label);

    private static double[] ValuesOf(Func<int, Complex> sampleAt) =>
        [.. Enumerable.Range(0, Samples).Select(sampleAt).SelectMany(sample => new[] { sample.Real, sample.Imaginary })];

    private static byte[] Encode(double[] values, string type)
    {
        int size = int.Parse(type.Split('_')[0][2..], null) / 8;
        long full = 1L << (8 * size - 1), zero = type[1] == 'u' ? full : 0;
        long BitsOf(double value) => type[1] != 'f' ? Math.Clamp((long)Math.Round(value * full), -full, full - 1) + zero
            : size == 4 ? BitConverter.SingleToInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value);
        bool isBigEndian = type.EndsWith("_be", StringComparison.Ordinal);
        byte[] bytes = new byte[size * values.Length];
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] = (byte)(BitsOf(values[i / size]) >> 8 * (isBigEndian ? size - 1 - i % size : i % size));
        return bytes;
    }

    private double[] SignalOf(string kind, double level)
    {
        Complex Noise() => level * Math.Sqrt(2) * _random.NextComplexGaussian();
        double[] Rounded(int steps, double scale) =>
            [.. ValuesOf(_ => Noise()).Select(value => Math.Clamp(Math.Round(value * steps), -steps, steps - 1) * scale)];
        return kind switch
        {
            "noise" => ValuesOf(_ => Noise()),
            "sine" => ValuesOf(n => Complex.FromPolarCoordinates(level, 0.7123 * n)),
            "bursts" => ValuesOf(n => n / 512 % 4 == 3 ? Noise() : 0),
            "12 bits" => Rounded(2048, 1.0 / 2048),
            "8 bits" => Rounded(128, 1.0 / 128),
            "8 bits, stretched" => Rounded(128, 32767.0 / 32768 / 127),
            "constant" => ValuesOf(_ => Complex.FromPolarCoordinates(level, -Math.PI / 4) + Noise() / 50),
            "four points" => ValuesOf(n => Complex.FromPolarCoordinates(level, Math.PI / 2 * (n + 0.5))),
            "even" => ValuesOf(_ => level * new Complex(2 * _random.NextDouble() - 1, 2 * _random.NextDouble() - 1)),
            _ => ValuesOf(_ => new Complex(-0.94, -0.94) + Noise() / 64),
        };
    }

    private string[] WarningsOf(byte[] bytes, string label) =>
        [.. SampleTypeCheck.WarningsOf(SigMfFile.Open(Write(bytes, label)))];

    private string Write(byte[] bytes, string label)
    {
        File.WriteAllBytes(_folder["rx.sigmf-data"], bytes);
        return _folder.Write("rx.sigmf-meta", $$$"""{"global": {"core:datatype": "{{{label}}}"}}""");
    }
}
