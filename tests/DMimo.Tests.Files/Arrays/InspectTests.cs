using DMimo.Formats.Patterns;
using DMimo.Host;

namespace DMimo.Tests.Files.Arrays;

public sealed class InspectTests(Written written) : IDisposable
{
    private readonly Campaign _campaign = new(written);

    [Theory]
    [InlineData("H.npz")]
    [InlineData("H-v7.mat")]
    public async Task The_printed_lines_read_the_file(string recording) => await _campaign.AssertUsualTracksAsync(recording, await InspectAsync(recording));

    [Fact]
    public async Task Axes_that_the_file_does_not_tell_apart_are_not_guessed()
    {
        string lines = (await Dmimo.SucceedAsync("inspect", written.Campaign("H-v7.mat"))).Output;

        Assert.Matches(@"run\.H +64 × 6 × 3 × 12 complex float32", lines);
        Assert.Contains("axes: [tone, \"?\", \"?\", time]", lines);
        Assert.Contains("Axis 2 of [64, 6, 3, 12] is ambiguous", lines);
        await Dmimo.RefuseAsync(_campaign.Arguments("H-v7.mat", lines.Replace("carrier_hz", "#", StringComparison.Ordinal)), "an axis is still '?'");
    }

    [Theory]
    [InlineData("H-int.npy", "axes: [\"?\", ap, port, \"?\", re_im]", "tone_spacing_hz: \"?\"")]
    [InlineData("H-packed.npz", "variable: H_re", "imaginary_variable: H_im", "frequency_unit: ghz", "tone_spacing_hz: 4000000")]
    [InlineData("H-big.mat", "12 × 3 × 6 × 64 complex float64")]
    [InlineData("H-v73.mat", "MAT v7.3", "it could also be cells{1}")]
    [InlineData("vna/pos1_p1_1.s2p", "plugin: touchstone", "parameters: [S21]", "points: 64")]
    [InlineData("truth.csv", "UE 1: 12 positions from 0 to 1.1 s")]
    [InlineData("each", "3 files like ap0.mat")]
    public async Task It_says_what_is_inside(string name, params string[] parts)
    {
        string lines = await InspectAsync(name);
        Assert.All(parts, part => Assert.Contains(part, lines));
    }

    [Theory]
    [InlineData("plain.mat", "4 ports, 3 frequencies")]
    [InlineData("front.csv", "partial_sphere: true")]
    [InlineData("upward8.ffd", "not along +x")]
    [InlineData("panel.qdant", "19 polar angles")]
    public async Task The_printed_lines_read_a_pattern(string name, string part)
    {
        string lines = (await Dmimo.SucceedAsync("inspect", written.Patterns(name))).Output;
        string profile = lines + "area: {min_m: [0, 0, 0], max_m: [1, 1, 1]}\naps: [{id: a, array: panel, position_m: [0, 0, 0]}]\nsource: paths";

        Assert.Contains(part, lines);
        Assert.Equal(
            PatternFile.ReadFields(written.Patterns(name), new() { IsPartialSphere = true })[0].PortCount,
            ProfileDraft.Parse(profile, "p.yaml", PluginCatalogue.Load()).Resolve().Site.Aps[0].Array.PortCount);
    }

    [Fact]
    public async Task A_pattern_with_names_of_its_own_gets_its_angles_filled_in() =>
        Assert.Contains("elevation_rad: ant.el, phi_rad: ant.az", (await Dmimo.SucceedAsync("inspect", written.Patterns("own.mat"))).Output);

    [Fact]
    public async Task A_SigMF_recording_shows_its_type_and_first_values()
    {
        File.WriteAllBytes(_campaign.Folder["a.sigmf-data"], [0xff, 0xff, 0, 0, 2, 0, 0, 0]);
        string meta = _campaign.Folder.Write("a.sigmf-meta", """{"global": {"core:datatype": "ri16_le", "core:num_channels": 2, "core:version": "1.0.0"}, "captures": []}""");
        string lines = (await Dmimo.SucceedAsync("inspect", meta)).Output;

        Assert.Contains("2 channels of ri16_le, 2 samples", lines);
        Assert.Contains("-1, 0, 2, 0", lines);
    }

    [Fact]
    public Task An_unknown_file_is_refused() => Dmimo.RefuseAsync(["inspect", written.Campaign("site.yaml")], "no kind of file that dmimo reads");

    public void Dispose() => _campaign.Dispose();

    private async Task<string> InspectAsync(string name) => (await Dmimo.SucceedAsync("inspect", written.Campaign(name), "--profile", written.Campaign("site.yaml"))).Output;
}
