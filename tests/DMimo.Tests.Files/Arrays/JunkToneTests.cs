using System.Numerics;
using DMimo.Sounding;
using static DMimo.Tests.Files.Arrays.Campaign;

namespace DMimo.Tests.Files.Arrays;

public sealed class JunkToneTests(Written written) : IDisposable
{
    private const string Cure = "masked_tones: [0, 1, 2, 3, 32, 61, 62, 63]";
    private const int Rooms = 100;

    private readonly Campaign _campaign = new(written);

    [Theory]
    [InlineData("large")]
    [InlineData("constant")]
    [InlineData("small")]
    public async Task Run_check_and_inspect_give_the_line_that_cures_it(string junk)
    {
        string[] run = _campaign.Arguments($"junk-{junk}.npy", ArrayFile(Usual));
        ToolResult check = await Dmimo.RunAsync("check", run[1], "--profile", run[^1]);

        string warnings = (await Dmimo.RunAsync(run)).Error;
        Assert.True(warnings.Contains(Cure, StringComparison.Ordinal), warnings);
        Assert.Contains(Cure, Assert.Single(check.Output.Split('\n'), line => line.StartsWith("problem", StringComparison.Ordinal)));
        Assert.Contains(Cure, (await Dmimo.SucceedAsync("inspect", run[1])).Output);
        await _campaign.AssertUsualTracksAsync($"junk-{junk}.npy", ArrayFile($"{Usual}, {Cure}"), toleranceM: 0.01);
    }

    [Fact]
    public async Task Tones_are_named_by_their_index_in_the_file_with_those_already_masked()
    {
        const string InFftOrder = "masked_tones: [0, 29, 30, 31, 32, 33, 34, 35]";
        string[] run = _campaign.Arguments("junk-large-fft.npy", ArrayFile(Usual + ", tone_order: fft, masked_tones: [32, 33]"));

        Assert.Contains(InFftOrder, (await Dmimo.RunAsync(run)).Error);
        Assert.Contains(InFftOrder, (await Dmimo.SucceedAsync("inspect", run[1])).Output);
    }

    [Theory]
    [InlineData("H.npy")]
    [InlineData("H-taps.npy")]
    [InlineData("five.npy")]
    [InlineData("absent.npy")]
    public async Task Inspect_finds_none_in_a_clean_file(string recording) =>
        Assert.DoesNotContain("masked_tones", (await Dmimo.SucceedAsync("inspect", written.Campaign(recording))).Output);

    [Theory]
    [InlineData(64, 4, 1, 300)]
    [InlineData(64, 4, 2, 40)]
    [InlineData(64, 1, 2, 60)]
    [InlineData(64, 1, 12, 40)]
    [InlineData(64, 4, 12, 0)]
    [InlineData(30, 3, 6, 25)]
    [InlineData(16, 2, 3, 20)]
    [InlineData(256, 1, 30, 30)]
    public void Fades_noise_and_a_filter_are_not_junk(int tones, int ports, int paths, double snrDb)
    {
        var random = new Random(1);
        string[] found = [.. Enumerable.Range(0, Rooms).Select(_ => string.Join(" ", Find(Room(random, tones, ports, paths, snrDb))))];
        Assert.True(found.All(junk => junk.Length == 0), string.Join("; ", found.Where(junk => junk.Length > 0)));
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(30, true)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(0.03, false)]
    [InlineData(0.03, true)]
    public void Junk_of_any_size_is_found_among_many_paths(double size, bool isConstant)
    {
        int[] nulls = [0, 1, 2, 3, 4, 5, 32, 59, 60, 61, 62, 63];
        var random = new Random(2);
        int exact = 0, noticed = 0;
        for (int room = 0; room < Rooms; room++)
        {
            Complex[][][] snapshots = Room(random, tones: 64, ports: 4, paths: 6, snrDb: 25);
            foreach (Complex[] values in snapshots.SelectMany(ports => ports))
                Array.ForEach(nulls, tone => values[tone] = size * (isConstant ? 1 : Gaussian(random)));
            IReadOnlyList<int> found = Find(snapshots);
            (exact, noticed) = (exact + (found.SequenceEqual(nulls) ? 1 : 0), noticed + (found.Count > 0 ? 1 : 0));
        }

        Assert.True(noticed == Rooms && exact >= 0.9 * Rooms, $"noticed in {noticed} rooms, and exactly in {exact}");
    }

    [Theory]
    [InlineData(63, 1, 1)]
    [InlineData(63, -1, 6)]
    [InlineData(255, 1, 1)]
    [InlineData(255, 0.5, 2)]
    [InlineData(255, 2, 6)]
    [InlineData(255, 7, 1)]
    public void A_waveform_that_is_left_to_the_calibration_is_not_junk(int tones, double root, int paths)
    {
        var random = new Random(3);
        Complex Sent(Complex value, int tone) => value * Complex.FromPolarCoordinates(1, -Math.PI * root * tone * (tone + 1) / tones);
        for (int room = 0; room < Rooms; room++)
        {
            Complex[][][] channel = Room(random, tones, ports: 4, paths, snrDb: 40);
            Assert.Empty(Find([.. channel.Select(ports => ports.Select(values => values.Select(Sent).ToArray()).ToArray())]));
        }
    }

    public void Dispose() => _campaign.Dispose();

    private static IReadOnlyList<int> Find(Complex[][][] snapshots) =>
        new JunkTones(snapshots, [.. Enumerable.Range(0, snapshots[0][0].Length).Select(tone => 1e6 * tone)]).Found;

    private static Complex Gaussian(Random random) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());

    // A still room, whose fades do not average out. Its paths fill a fifth of the delays, each packet has its own delay,
    // and the filter is 7 dB down at the band's edges.
    private static Complex[][][] Room(Random random, int tones, int ports, int paths, double snrDb)
    {
        (Complex Gain, double Delay, double Sine)[] rays = [.. Enumerable.Range(0, paths)
            .Select(_ => (Gaussian(random) / Math.Sqrt(paths), 0.2 * random.NextDouble(), 2 * random.NextDouble() - 1))];
        double noise = Math.Pow(10, -snrDb / 20) * Math.Sqrt(rays.Sum(ray => Math.Pow(ray.Gain.Magnitude, 2)));
        Complex Value(int port, int tone, double packetDelay) => noise * Gaussian(random)
            + rays.Aggregate(Complex.Zero, (sum, ray) => sum + ray.Gain * Complex.FromPolarCoordinates(1, Math.PI * port * ray.Sine - Math.Tau * tone * (ray.Delay + packetDelay)))
            / new Complex(1, 2 * Math.Pow(2.0 * tone / tones - 1, 5));
        return [.. Enumerable.Range(0, 8).Select(_ => 0.05 * random.NextDouble()).Select(delay =>
            Enumerable.Range(0, ports).Select(port => Enumerable.Range(0, tones).Select(tone => Value(port, tone, delay)).ToArray()).ToArray())];
    }
}
