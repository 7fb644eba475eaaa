using System.Numerics;
using DMimo.Formats.Touchstone;

namespace DMimo.Tests.Files.Arrays;

public sealed class TouchstoneTests(Written written) : IDisposable
{
    private readonly Campaign _campaign = new(written);

    // In each, S21 is 0.1j and S12 is not, at 1 GHz.
    [Theory]
    [InlineData("a.s2p", "1 1 0 0.1 90 1 0 1 0\n2 1 0 1 0 1 0 1 0")]
    [InlineData("a.S2P", "! VNA\r\n#  hz  s  db  r 50.0\r\n1e9\t0 0 -20 90 0 0 0 0 ! remark\r\n\r\n2e9 0 0 0 0 0 0 0 0\r\n1e9 1.2 0.5 30 0.2\r\n")]
    [InlineData("a.s2p", "# MHz S RI R 50\n2000 1 0 1 0 1 0 1 0\n1000,0 1 0 0 0,1 1 0 1 0")]
    [InlineData("a.s3p", "# kHz RI\n1e6 1 0 1 0 1 0\n 0 0.1 1 0 1 0\n 1 0 1 0 1 0\n2e6 1 0 1 0 1 0\n 1 0 1 0 1 0\n 1 0 1 0 1 0")]
    [InlineData("a.ts", "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n[Reference] 50\n75\n[Network Data]\n1 1 0 1 0 0 0.1 1 0\n2 1 0 1 0 1 0 1 0\n[End]")]
    [InlineData("a.s2p", "# GHz S DB R 50.0\n1 -inf 0 -20 90 0 0 -Inf nan\n! Port Impedance50 0 50 0\n2 -1.#INF 0 0 0 0 0 -Infinity 0")]
    [InlineData("a.s2p", "# GHz S DB R 50+0j\n1,0 -inf 0 -20,0 90 0 0 -inf 0\n2 0 0 0 0 0 0 0 0")]
    [InlineData("a.s2p", "# GHz S RI R (50+0j)\n1 1 0 0 0.1 1 0 1 0\n2 1 0 1 0 1 0 1 0")]
    [InlineData("a.s2p", "# R (48.5 - 2e-1j) GHz S RI\n1 1 0 0 0.1 1 0 1 0\n2 1 0 1 0 1 0 1 0")]
    [InlineData("a.s2p", "# GHz S RI R [50.+0.j 75.-1.j]\n1 1 0 0 0.1 1 0 1 0\n2 1 0 1 0 1 0 1 0")]
    [InlineData("a.s2p", "# GHZ S MA R\n1 1 0 0.1 90 1 0 1 0\n! Gamma ! 0 20 0 20\n! Port Impedance 49 -1\n! 49 -1\n2 1 0 1 0 1 0 1 0")]
    [InlineData("a.ts", "[Version] 2.0\n# GHz S RI R (50+0j)\n[Number of Ports] 2\n[Reference] (50+1j)\n(75-2j)\n[Network Data]\n1 1 0 0 0.1 1 0 1 0\n2 1 0 1 0 1 0 1 0")]
    public void Every_form_gives_the_same_transmission(string name, string text)
    {
        Sweep sweep = TouchstoneFile.Read(_campaign.Folder.Write(name, text));

        Assert.Equal([1e9, 2e9], sweep.FrequenciesHz);
        Assert.InRange((sweep.Trace("S21")[0] - new Complex(0, 0.1)).Magnitude, 0, 1e-15);
        Assert.Equal(Complex.One, sweep.Trace("s1_2")[0]);
    }

    [Theory]
    [InlineData("Lower", 2, 4, 5)]
    [InlineData("Upper", 2, 3, 5)]
    public void Half_a_matrix_is_mirrored(string format, double s21, double s31, double s32)
    {
        Sweep sweep = TouchstoneFile.Read(_campaign.Folder.Write("a.ts", $"[Version] 2.0\n# RI\n[Number of Ports] 3\n[Matrix Format] {format}\n[Network Data]\n1 1 0 2 0 3 0 4 0 5 0 6 0"));
        Assert.Equal([s21, s21, s31, s31, s32, s32], "S21 S12 S31 S13 S32 S23".Split().Select(name => sweep.Trace(name)[0].Real));
    }

    [Theory]
    [InlineData("# GHz Z RI\n1 1 0 1 0 1 0 1 0", "Z-parameters")]
    [InlineData("1 1 0 1 0 1 0 1 0\n2 1 0 1", "end after 1 whole frequencies")]
    [InlineData("# Hz\n5.5 1 0 1 0 1 0 1 0\n5.7 1 0 1 0 1 0 1 0", "look like GHz")]
    [InlineData("5.5e9 1 0 1 0 1 0 1 0\n5.7e9 1 0 1 0 1 0 1 0", "which means GHz")]
    [InlineData("2.4 1 0 1 0 1 0 1 0\n2.5 1 0 1 0 1 0 1 0", "does not cover the band")]
    [InlineData("# RI\n1 1 0 -inf 0 1 0 1 0", "line 2")]
    [InlineData("# DB\n1 1 0 inf 0 1 0 1 0", "Only a level in dB may be -inf")]
    [InlineData("# DB\n1 1 0 1 -inf 1 0 1 0", "Only a level in dB may be -inf")]
    [InlineData("# DB\n1 1 0 nan 0 1 0 1 0", "NaN is not a finite number")]
    [InlineData("# GHz S RJ R (50+0j)\n1 1 0 1 0 1 0 1 0", "'RJ' is no option")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => TouchstoneFile.Read(_campaign.Folder.Write("a.s2p", text)).CheckCovers(5.6e9, 5.6e9, "the band")).Message);

    [Fact]
    public async Task A_trace_of_minus_infinite_dB_is_zero_and_is_named_if_it_is_used()
    {
        string path = _campaign.Folder.Write("unused/p1_1.s2p", "# GHz DB\n5.5 0 0 -inf 0 -3 0 0 0\n5.7 0 0 -inf 0 -3 0 0 0");
        for (int port = 2; port <= 6; port++)
            File.Copy(path, _campaign.Folder[$"unused/p1_{port}.s2p"]);

        Assert.Equal([0, 0], TouchstoneFile.Read(path).Trace("S21"));
        ToolResult result = await Dmimo.RunAsync(_campaign.Arguments(_campaign.Folder["unused"], "source: {plugin: touchstone, files: '{ap}_{port}.s2p'}"));
        Assert.Contains("source.parameters", result.Error);
    }

    [Fact]
    public Task A_folder_of_sweeps_gives_the_same_tracks() => _campaign.AssertUsualTracksAsync("vna", "source: {plugin: touchstone, files: 'pos{step}_{ap}_{port}.s2p', snapshot_rate_hz: 10}");

    [Fact]
    public Task Responses_that_were_swept_on_another_grid_calibrate() => _campaign.AssertUsualTracksAsync(
        "raw.mat", Campaign.ArrayFile(Campaign.Usual) + "\ncalibration: {plugin: touchstone, files: 'HERE/cable/{ap}_{port}.s2p', reference_delay_s: 5e-9}", 1e-3);

    [Fact]
    public Task Too_few_traces_for_the_ports_are_refused() =>
        Dmimo.RefuseAsync(_campaign.Arguments("vna", "source: {plugin: touchstone, files: 'pos{step}_{ap}_1.s2p'}"), "1 traces", "'p1' has 6 ports");

    public void Dispose() => _campaign.Dispose();
}
