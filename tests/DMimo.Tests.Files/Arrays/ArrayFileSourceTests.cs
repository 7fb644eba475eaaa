using DMimo.Host;
using static DMimo.Tests.Files.Arrays.Campaign;

namespace DMimo.Tests.Files.Arrays;

public sealed class ArrayFileSourceTests(Written written) : IDisposable
{
    private readonly Campaign _campaign = new(written);

    [Theory]
    [InlineData("H-fortran.npy", "axes: [Time, AP, port, tone], sample_rate_hz: 256e6, snapshot_rate_hz: 10")]
    [InlineData("H-int.npy", "axes: [time, ap, port, tone, re_im], " + Even)]
    [InlineData("H-fft.npy", Usual + ", tone_order: fft, conjugate: true")]
    [InlineData("H-grid.npy", "axes: [time, tx, ap, port, port, tone], select: {tx: 1}, " + Even)]
    [InlineData("H-guards.npz", Usual + ", used_tones: 64")]
    [InlineData("H-guards.npz", Usual + ", mask_variable: keep")]
    [InlineData("H-guards.npz", Usual + ", masked_tones: [0, 1, 2, 3, 4, 5, 6, 7, 72, 73, 74, 75, 76, 77, 78, 79]")]
    [InlineData("H.npz", "axes: [time, ap, port, tone], time_variable: t_ms, time_unit: ms, frequency_variable: f")]
    [InlineData("H-packed.npz", "variable: H_re, imaginary_variable: H_im, axes: [tone, port, ap, time], frequency_variable: f_ghz, frequency_unit: GHz, snapshot_rate_hz: 10")]
    [InlineData("H-v6.mat", "axes: [time, ap, port, tone], frequency_variable: f, snapshot_rate_hz: 10")]
    [InlineData("H-v7.mat", "variable: run.H, axes: [tone, port, ap, time], frequency_variable: run.f, time_variable: run.t")]
    [InlineData("H-big.mat", Usual)]
    [InlineData("H-v73.mat", "variable: run.H, " + Usual)]
    [InlineData("H.h5", "variable: day 1/H, axes: [ap, tone, time, port], frequency_variable: day 1/f, snapshot_rate_hz: 10")]
    [InlineData("H.h5", "variable: '{ap}/csi', axes: [time, port, tone, re_im], " + Even)]
    [InlineData("each", "files: 'ap{channel}.mat', axes: [time, port, tone], " + Even)]
    public Task One_campaign_gives_the_same_tracks_from_every_format(string recording, string settings) => _campaign.AssertUsualTracksAsync(recording, ArrayFile(settings));

    [Fact]
    public Task Impulse_responses_give_the_tracks_of_their_spectra() =>
        _campaign.AssertUsualTracksAsync("H-taps.npy", ArrayFile("axes: [time, ap, port, delay], sample_rate_hz: 256e6, first_delay_s: -19.53125e-9, snapshot_rate_hz: 10"), 1e-3);

    [Fact]
    public Task A_back_to_back_array_without_a_time_axis_calibrates() =>
        _campaign.AssertUsualTracksAsync("raw.mat", ArrayFile(Usual) + "\ncalibration: {plugin: back-to-back, recording: HERE/b2b.mat, reference_delay_s: 5e-9}", 1e-3);

    [Fact]
    public async Task Files_with_their_own_time_stamps_are_merged_into_steps()
    {
        await Dmimo.SucceedAsync(_campaign.Arguments("gaps", ArrayFile("files: '{ap}.npz', axes: [time, port, tone], tone_spacing_hz: 4e6, time_variable: t")));

        string[] active = File.ReadAllLines(_campaign.Folder["out/active_aps.csv"]);
        Assert.Equal(1 + 3 * 12 - 2, active.Length);
        Assert.Equal(["0.3,p1", "0.3,p2", "0.3,p3", "0.4,p1", "0.4,p3", "0.5,p1", "0.5,p3", "0.6,p1", "0.6,p2"], active[10..19]);
    }

    [Fact]
    public void The_profile_alone_describes_the_tones()
    {
        Profile profile = ProfileDraft.Load(_campaign.Arguments("", ArrayFile(Usual + ", tones: 8, tone_order: fft, masked_tones: 0, used_tones: 5"))[^1], PluginCatalogue.Load()).Resolve();
        SnapshotLayout layout = profile.CreateSource(warning => Assert.Fail(warning.Text)).Describe(profile.Site.Aps[0]).Layout;

        Assert.Equal([5.592e9, 5.596e9, 5.604e9, 5.608e9], layout.FrequenciesHz);
        Assert.Equal(6, layout.PortCount);
    }

    [Theory]
    [InlineData("H.npy", "axes: [time, port, ap, tone], " + Even, "there are 3 ports", "time 12, port 3, ap 6, tone 64")]
    [InlineData("H.npy", "axes: [time, port, tone], " + Even, "12 × 3 × 6 × 64", "3 names")]
    [InlineData("H.npy", "axes: [time, ap, prot, tone], " + Even, "Did you mean 'port'?")]
    [InlineData("H.npy", "axes: [time, ap, port, tone], tone_spacing_hz: 4e6", "snapshot_rate_hz and time_variable")]
    [InlineData("H.npy", "axes: [time, ap, port, tone], tone_spacing_hz: 4, snapshot_rate_hz: 10", "looks like GHz or MHz")]
    [InlineData("H.npy", Usual + ", tones: 128", "there are 64 tones")]
    [InlineData("H-packed.npz", "variable: H_re, axes: [tone, port, ap, time], " + Even, "is real", "imaginary_variable")]
    [InlineData("H-packed.npz", "variable: H_re, imaginary_variable: H_im, axes: [tone, port, ap, time], frequency_variable: f_ghz, snapshot_rate_hz: 10", "look like GHz", "frequency_unit: ghz")]
    [InlineData("each/ap0.mat", "axes: [time, port, tone], " + Even, "'p1' and 'p2' would both read the same data")]
    [InlineData("each", Usual, "this is a folder", "source.files")]
    [InlineData("truth.csv", Usual, "not a MAT")]
    public Task A_mistake_is_named(string recording, string settings, params string[] parts) => Dmimo.RefuseAsync(_campaign.Arguments(recording, ArrayFile(settings)), parts);

    [Fact]
    public async Task Milliseconds_taken_for_seconds_are_pointed_out() =>
        Assert.Contains("time_unit", (await Dmimo.SucceedAsync(_campaign.Arguments("H.npz", ArrayFile("axes: [time, ap, port, tone], time_variable: t_ms, frequency_variable: f")))).Error);

    [Fact]
    public async Task Guard_tones_that_were_left_in_are_pointed_out() =>
        Assert.Contains("16 tones are zero or NaN", (await Dmimo.RunAsync(_campaign.Arguments("H-guards.npz", ArrayFile(Usual)))).Error);

    public void Dispose() => _campaign.Dispose();
}
