using System.Numerics;
using System.Text.Json;
using DMimo.Dsp;
using DMimo.Geometry;

namespace DMimo.Tests.BleCte;

/// <summary>Five locators on a ceiling, of which one hears the tag from the mirrored direction.</summary>
public class ShadowedLocatorTests
{
    private static readonly Vec3[] Ports = [.. Enumerable.Range(0, 9).Select(port => 0.05 * new Vec3(0, port % 3 - 1, port / 3 - 1))];
    private static readonly Vec3[] Locators = [new(0, 3, 3), new(1, 0, 3), new(5, 0, 3), new(5, 6, 3), new(1, 6, 3)];

    [Theory]
    [InlineData(-70, 0, false)]
    [InlineData(-60, 0, true)]
    [InlineData(-70, 1.2, true)]
    public async Task A_locator_is_suspected_unless_a_standing_tag_is_only_hidden_from_it(int rssi, double circleM, bool isSuspected)
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        foreach ((int index, Vec3 locator) in Locators.Index())
        {
            folder.Write($"logs/IQ_L{index}.json", string.Join('\n', Enumerable.Range(0, circleM > 0 ? 90 : 50).Select(sequence =>
            {
                Vec3 tag = new(3 + circleM * Math.Cos(0.25 * sequence), 3 + circleM * Math.Sin(0.25 * sequence), 1);
                Vec3 heading = (index == 0 ? -1 : 1) * (Rotation.FromDegrees(0, 90, 0).Transposed() * (tag - locator).Normalised());
                double wavenumber = Math.Tau * 2440e6 / Physics.LightSpeedMPerS;
                IEnumerable<int> samples = Enumerable.Range(0, 82)
                    .Select(i => Complex.FromPolarCoordinates(
                        90, Math.Tau * 0.247 * (i < 8 ? i : 2 * i - 7) + wavenumber * heading.Dot(Ports[i < 8 ? 0 : (i - 8) % 9])))
                    .Select(sample => sample + 3 * random.NextComplexGaussian())
                    .SelectMany(sample => new[] { (int)sample.Real, (int)sample.Imaginary });
                return JsonSerializer.Serialize(new { channel = 17, rssi = index == 0 ? rssi : -60, sequence, samples });
            })));
        }

        string profile = folder.Write("profile.yaml", $$$"""
            synchronisation: none
            area: {min_m: [0, 0, 1], max_m: [6, 6, 1]}
            arrays: {grid: {ports: [{{{string.Join(", ", Ports.Select(port => $"{{position_m: {port}, polarisation: v}}"))}}}]}}
            aps: [{{{string.Join(", ", Locators.Select((place, index) => $"{{id: L{index}, array: grid, position_m: {place}, orientation_deg: {{pitch: 90}}}}"))}}}]
            source: {plugin: ble-cte, packet_interval_s: 0.4}
            """);
        ToolResult result = await Dmimo.SucceedAsync("run", folder["logs"], "--profile", profile, "--out", folder["out"], "--no-report");

        Assert.Equal(isSuspected, result.Error.Contains("AP 'L0' has hardly ever agreed", StringComparison.Ordinal));
    }
}
