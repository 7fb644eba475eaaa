using System.Globalization;
using System.Numerics;
using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Plugins.BleCte;
using DMimo.Tests.Replay;

namespace DMimo.Tests.BleCte;

public class BleCteTests
{
    private static readonly Vec3[] Ports = [.. Enumerable.Range(0, 16).Select(port => 0.04 * new Vec3(0, port % 4 - 1.5, port / 4 - 1.5))];

    [Theory]
    [InlineData(250e3)]
    [InlineData(213.4e3)]
    [InlineData(-291.7e3)]
    public void The_tone_is_removed_whichever_alias_it_lies_on(double toneHz)
    {
        var random = new Random(1);
        Complex[] values = [.. Ports.Select(_ => ComplexMath.Phasor(random.Between(-3, 3)))];

        Complex[] decoded = new ToneDecoder(new() { SwitchPeriod = 17 }, 16).Decode(Packet(values, toneHz, random));

        Assert.InRange(ComplexMath.Dot(values, decoded).Magnitude / 16, 0.995, 1.0001);
    }

    [Fact]
    public void A_packet_whose_rounds_differ_is_corrupt()
    {
        var random = new Random(1);

        Assert.Null(new ToneDecoder(new() { SwitchPeriod = 17 }, 16).Decode([.. Enumerable.Range(0, 82).Select(_ => random.NextComplexGaussian())]));
    }

    [Fact]
    public async Task Logs_with_missed_packets_hopping_carriers_and_a_counter_that_wraps_locate_a_tag()
    {
        using var folder = new TempFolder();
        (var random, var tag) = (new Random(1), new Vec3(2.2, 3.1, 1));
        Vec3[] locators = [new(1, 1, 3), new(5, 1, 3), new(3, 5, 3)];
        foreach ((int index, Vec3 locator) in locators.Index())
        {
            Vec3 heading = Rotation.FromDegrees(0, 90, 0).Transposed() * (tag - locator).Normalised();
            folder.Write($"logs/IQ_L{index}.json", string.Concat(Enumerable.Range(0, 40).Where(packet => packet % 7 != index).Select(packet =>
            {
                int channel = packet * 5 % 37;
                double wavenumber = Math.Tau * 1e6 * (2404 + 2 * channel + (channel > 10 ? 2 : 0)) / Physics.LightSpeedMPerS;
                Complex[] samples = Packet([.. Ports.Select(port => ComplexMath.Phasor(wavenumber * heading.Dot(port)))], 247e3, random);
                string parts = string.Join(", ", samples.SelectMany(sample => new[] { (int)(90 * sample.Real), (int)(-90 * sample.Imaginary) }));
                return string.Create(CultureInfo.InvariantCulture, $$"""{"channel": {{channel}}, "rssi": -50, "sequence": {{(65520 + packet) % 65536}}, "date": "2024-07-18 20:22:{{0.02 * packet:00.000}}", "samples": [{{parts}}]}""") + "\n";
            })));
        }

        string profile = folder.Write("profile.yaml", $$$"""
            synchronisation: none
            area: {min_m: [0, 0, 1], max_m: [6, 6, 1]}
            arrays: {grid: {ports: [{{{string.Join(", ", Ports.Select(port => $"{{position_m: {port}, polarisation: v}}"))}}}]}}
            aps: [{{{string.Join(", ", locators.Select((place, index) => $"{{id: L{index}, array: grid, position_m: {place}, orientation_deg: {{pitch: 90}}}}"))}}}]
            source: {plugin: ble-cte, conjugate: true, switch_period: 17}
            """);
        await Dmimo.SucceedAsync("run", folder["logs"], "--profile", profile, "--out", folder["out"], "--truth", folder.Write("truth.csv", "time_s,ue,x_m,y_m,z_m\n0,1,2.2,3.1,1\n0.4,1,2.2,3.1,1\n0.8,1,2.2,3.1,1\n"));

        Assert.Equal((40, 0), ((int)Dmimo.Summary(folder["out"])["steps"], (int)Dmimo.Summary(folder["out"])["dropped"]));
        Assert.InRange(SmallCampaign.Error(folder, "mean_error_m"), 0, 0.05);
        Assert.InRange(SmallCampaign.Error(folder, "covered"), 0.95, 1);
    }

    // Eight samples of port 0, 1 µs apart; then every port and port 0 again, 2 µs apart, round after round.
    private static Complex[] Packet(Complex[] values, double toneHz, Random random)
    {
        double phaseRad = random.Between(-3, 3);
        return [.. Enumerable.Range(0, 82).Select(i =>
            (i < 8 ? values[0] : values[(i - 8) % 17 % 16]) * ComplexMath.Phasor(phaseRad + Math.Tau * toneHz * 1e-6 * (i < 8 ? i : 7 + 2 * (i - 7))) + 0.03 * random.NextComplexGaussian())];
    }
}
