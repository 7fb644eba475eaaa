using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DMimo.Dsp;

namespace DMimo.Tests.BleCte;

/// <summary>Logs as Nordic's and Silicon Labs' receivers give them, of a tag 20° off the broadside of a row of four ports.</summary>
public sealed class VendorLogTests : IDisposable
{
    private const int Packets = 12;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, IndentCharacter = '\t', IndentSize = 1 };

    private readonly TempFolder _folder = new();
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(45, 4, 262e3, "")]
    [InlineData(45, 4, 250e3, "")]
    [InlineData(82, 2, 262e3, "")]
    [InlineData(30, 2, 238e3, "")]
    [InlineData(25, 4, 238e3, "4 µs apart, and they are read so")]
    [InlineData(45, 2, 262e3, "2 µs is assumed")]
    public async Task The_spacing_of_the_samples_is_found(int samples, double spacingUs, double toneHz, string warning)
    {
        Write("a", Enumerable.Range(0, Packets), _ => Packet(samples, spacingUs, toneHz));

        string messages = await RunAsync();

        Assert.Contains(warning, messages);
        Assert.Equal(warning.Length > 0, messages.Contains("sample_period_s", StringComparison.Ordinal));
        AssertDirections(Packets);
    }

    [Theory]
    [InlineData(45, 4, 250e3, "2e-6", "4e-6")]
    [InlineData(40, 4, 262e3, "2e-6", "4e-6")]
    [InlineData(82, 2, 262e3, "4e-6", "2e-6")]
    public async Task A_stated_spacing_that_is_wrong_is_named(int samples, double spacingUs, double toneHz, string wrong, string right)
    {
        Write("a", Enumerable.Range(0, Packets), _ => Packet(samples, spacingUs, toneHz));

        Assert.Contains($"Set source.sample_period_s: {right}", await RunAsync("--set", $"source.sample_period_s={wrong}"));
        Assert.DoesNotContain("sample_period_s", await RunAsync("--set", $"source.sample_period_s={right}"));
    }

    [Theory]
    [InlineData(24, false)]
    [InlineData(38, true)]
    public async Task Stuck_samples_are_cut_and_named(int sound, bool areZeros)
    {
        Write("a", Enumerable.Range(0, Packets), packet =>
        {
            Complex[] samples = Packet(45, 4, 247e3);
            int from = packet == 5 ? 10 : sound;
            Array.Fill(samples, areZeros ? 0 : samples[from - 1], from, samples.Length - from);
            return samples;
        });

        Assert.Matches("12 of 12 packets end in one repeated value.* 11 are cut before it, and 1 are dropped", await RunAsync());
        AssertDirections(Packets - 1);
    }

    [Fact]
    public async Task Reports_without_dates_are_timed_by_their_sequence()
    {
        Write("a", [65535, 0, 1, 4, 3], _ => Packet(82, 2, 262e3), hasDates: false);
        Write("b", [65533, 65535, 1, 4], _ => Packet(82, 2, 262e3), hasDates: false);

        Assert.Matches("no date.*0.02 s.*source.packet_interval_s", await RunAsync());
        Assert.DoesNotContain("packet_interval_s", await RunAsync("--set", "source.packet_interval_s=0.5"));
        Assert.Equal(["0b", "1a", "1b", "1.5a", "2a", "2b", "3a", "3.5a", "3.5b"], Paths().Select(row => row[0] + row[1]).Distinct());
    }

    [Fact]
    public async Task A_counter_that_restarts_without_dates_is_named_and_keeps_its_order()
    {
        Write("a", [500, 501, 502, 0, 1, 2], _ => Packet(82, 2, 262e3), hasDates: false);

        Assert.Contains("the sequence starts again", await RunAsync("--set", "source.packet_interval_s=1"));
        Assert.Equal(["0", "1", "2", "12", "13", "14"], Paths().Select(row => row[0]).Distinct());
    }

    public void Dispose() => _folder.Dispose();

    private Complex[] Packet(int samples, double spacingUs, double toneHz)
    {
        double phaseRad = _random.Between(-3, 3);
        double portRad = Math.Tau * 0.05 * Math.Sin(double.DegreesToRadians(20)) * 2440e6 / Physics.LightSpeedMPerS;
        return [.. Enumerable.Range(0, samples).Select(i => _random.NextComplexGaussian()
            + Complex.FromPolarCoordinates(
                90, phaseRad + Math.Tau * toneHz * 1e-6 * (i < 8 ? i : 7 + spacingUs * (i - 7)) + (i < 8 ? 0 : i % 4) * portRad))];
    }

    private void Write(string ap, IEnumerable<int> sequences, Func<int, Complex[]> packetOf, bool hasDates = true) =>
        _folder.Write($"logs/IQ_{ap}.json", string.Join('\n', sequences.Select(sequence =>
        {
            int[] samples = [.. packetOf(sequence).SelectMany(sample => new[] { (int)sample.Real, (int)sample.Imaginary })];
            return hasDates
                ? JsonSerializer.Serialize(new { channel = 17, rssi = -50, sequence, samples, date = $"2024-07-18 20:22:10.{20 * sequence:000}" })
                : JsonSerializer.Serialize(new { channel = 17, rssi = -50, sequence, samples }, Indented);
        })));

    private async Task<string> RunAsync(params string[] more)
    {
        string profile = _folder.Write("profile.yaml", $$$"""
            carrier_hz: 2.44e9
            synchronisation: none
            area: {min_m: [0, 0, 1], max_m: [8, 6, 1]}
            arrays: {row: {ports: [{{{string.Join(", ", Enumerable.Range(0, 4).Select(port => $"{{position_m: {new Vec3(0, 0.05 * port, 0)}, polarisation: v}}"))}}}]}}
            aps: [{id: a, array: row, position_m: [0, 3, 1]}, {id: b, array: row, position_m: [0, 1, 1]}]
            source: {plugin: ble-cte}
            """);
        return (await Dmimo.SucceedAsync(["run", _folder["logs"], "--profile", profile, "--out", _folder["out"], "--no-report", .. more])).Error;
    }

    private IEnumerable<string[]> Paths() => File.ReadLines(_folder["out/paths.csv"]).Skip(1).Select(row => row.Split(','));

    // A row measures only the angle from its own axis.
    private void AssertDirections(int packets)
    {
        static double Cell(string[] row, int column) =>
            row[column].Length == 0 ? 90 : double.Parse(row[column], CultureInfo.InvariantCulture);
        static double Sine(double angleDeg) => Math.Sin(double.DegreesToRadians(angleDeg));
        string[][] strongest = [.. Paths().GroupBy(row => row[0]).Select(step => step.MaxBy(row => Cell(row, 5)))];
        Assert.Equal(packets, strongest.Length);
        Assert.All(strongest, row => Assert.InRange(Sine(Cell(row, 3)) * Sine(Cell(row, 4)), Sine(19), Sine(21)));
    }
}
