using System.Numerics;
using System.Runtime.InteropServices;
using CsCheck;
using DMimo.Sounding;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Radios;

public sealed class FrontEndTests : IDisposable
{
    private const int FftSize = 64;
    private const int Tones = 45;
    private const int Slot = 5 * FftSize;
    private const double RateHz = 2e6;
    private const double CarrierHz = 2.4e9;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("none", 31.7)]
    [InlineData("none", -38)]
    [InlineData("all", 0)]
    public void The_ports_come_out_with_their_gains_despite_offset_DC_and_switching(string start, double offsetPpm)
    {
        const double DelaySamples = 11.25;
        Complex[] gains = [new(0.3, 0), new(0, 0.2), new(-0.1, -0.25), new(0.2, -0.1)];
        double clock = 1 + offsetPpm * 1e-6;
        Complex SampleAt(int n) => n % Slot < FftSize / 4 ? new(0.9, -0.9) : new Complex(0.05, 0.02)
            + gains[n / Slot] * Signal.At(n * clock - DelaySamples, FftSize, Tones) * Complex.FromPolarCoordinates(1, Math.Tau * (clock - 1) * CarrierHz / RateHz * n);
        float[] values = [.. Enumerable.Range(0, gains.Length * Slot).Select(SampleAt).SelectMany(sample => new[] { (float)sample.Real, (float)sample.Imaginary })];
        Site site = Host.ProfileDraft.Parse(Signal.Profile("{plugin: sigmf}", gains.Length, 0), "profile.yaml", Host.PluginCatalogue.Load()).Resolve().Site;
        SoundingPlan plan = SoundingPlan.ForStream(new SignalSettings { SampleRateHz = RateHz, FftSize = FftSize, Tones = Tones }, new() { SharedStart = Enum.Parse<SharedStart>(start, ignoreCase: true) }, isSwitched: true, new(site))[0];

        using Snapshot snapshot = plan.CreateDecoder(site.Aps[0], plan.FormatOf("cf32_le", RateHz, CarrierHz)).Decode(default, MemoryMarshal.AsBytes(values.AsSpan()));

        // The search for the frame takes out the whole samples of the delay. Removing DC disturbs the few tones around it.
        double left = start == "all" ? DelaySamples : DelaySamples % 1;
        foreach ((int port, Complex gain) in gains.Index())
        {
            Complex mean = Enumerable.Range(0, Tones).Aggregate(Complex.Zero, (sum, tone) => sum + snapshot[port, tone] * Complex.FromPolarCoordinates(1, Math.Tau * (tone - Tones / 2) * left / FftSize)) / Tones;
            Assert.InRange((mean / Math.Sqrt((double)FftSize / Tones) / gain - 1).Magnitude, 0, 0.02);
        }
    }

    [Fact]
    public void Snapshots_are_whole_and_in_place_whatever_the_blocks_and_gaps() => Gen.Select(Gen.Int[1, 90], Gen.Int[-150, 70]).Array[1, 60].Sample(blocks =>
    {
        const int Period = 50, Length = 20;
        var cutter = new SnapshotCutter(new(0, "a", default), new() { DataType = "ri32_le", SampleCount = Length, SampleRateHz = 1e3, CarrierHz = 0, SnapshotRateHz = 20 }, Period);
        var delivered = new HashSet<int>();
        var numbers = new List<long>();
        int position = 0;
        foreach ((int count, int gap) in blocks)
        {
            if (gap > 0)
                cutter.Skip(gap, "overflow");
            int[] samples = [.. Enumerable.Range(position += Math.Max(0, gap), count)];
            cutter.Add(MemoryMarshal.AsBytes(samples.AsSpan()));
            delivered.UnionWith(samples);
            position += count;
            foreach (RawSnapshot snapshot in cutter.Release(0))
            {
                Assert.Equal(Enumerable.Range((int)snapshot.Number * Period, Length), MemoryMarshal.Cast<byte, int>(snapshot.Samples.Span).ToArray());
                numbers.Add(snapshot.Number);
            }
        }

        Assert.Equal(Enumerable.Range(0, position / Period + 1).Where(number => Enumerable.Range(number * Period, Length).All(delivered.Contains)).Select(number => (long)number), numbers);
    }, seed: "0000000000000", iter: 300);

    [Fact]
    public async Task The_waveform_is_the_signal_of_the_definition()
    {
        string profile = _folder.Write("profile.yaml", Signal.Profile("{plugin: soapy, sample_rate_hz: 2e6, fft_size: 64, tones: 45}", 2, 0));
        await Dmimo.SucceedAsync("waveform", "--profile", profile, "--out", _folder["tx.sigmf-data"], "--periods", "2");

        float[] values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(_folder["tx.sigmf-data"])).ToArray();
        Complex[] expected = [.. Enumerable.Range(0, 2 * FftSize).Select(n => Signal.At(n, FftSize, Tones))];
        double scale = 0.8 / expected.Max(sample => sample.Magnitude);
        Assert.Equal(expected.SelectMany(sample => new[] { scale * sample.Real, scale * sample.Imaginary }), values.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Contains("cf32_le", File.ReadAllText(_folder["tx.sigmf-meta"]));
    }

    [Theory]
    [InlineData("{plugin: hackrf, sample_rate_hz: 2e6}", "synchronisation=ue", "discards the absolute delay")]
    [InlineData("{plugin: tcp, content: stream, front_end: {shared_start: receivers}}", "synchronisation=ue", "discards the absolute delay")]
    [InlineData("{plugin: soapy, device: driver=fake}", "synchronisation=aps", "the receivers share")]
    [InlineData("{plugin: soapy}", "source.devices.z=driver=fake", "there is no AP 'z'")]
    [InlineData("{plugin: soapy}", "source.device=serial=1", "must name its driver")]
    [InlineData("{plugin: hackrf, sample_rate_hz: 2e6}", "source.lna_gain_db=20", "steps of 8")]
    public async Task An_impossible_set_up_is_refused_before_any_device_is_opened(string source, string change, string message) =>
        await Dmimo.RefuseAsync(["capture", "--profile", _folder.Write("profile.yaml", Signal.Profile(source, 2, 0)), "--set", change, "--out", _folder["out"]], message);

    [Theory]
    [InlineData("paper-openucs")]
    [InlineData("tcp-front-end")]
    [InlineData("soapy")]
    [InlineData("hackrf-opera-cake")]
    public void Each_ready_profile_has_a_receiver_for_every_AP(string name)
    {
        Host.Profile profile = Host.ProfileDraft.Load(Path.Combine(Dmimo.RepositoryRoot, "hw-profiles", $"{name}.yaml"), Host.PluginCatalogue.Load()).Resolve();
        Assert.Equal(profile.Site.Aps, ((ILiveSource)profile.CreateSource(warning => Assert.Fail(warning.Text))).CreateReceivers().SelectMany(receiver => receiver.Aps));
    }
}
