using System.Numerics;

namespace DMimo.Tests.Live.Rig;

/// <summary>The sounding signal from its definition, at any time.</summary>
internal static class Signal
{
    /// <summary>Its value a number of samples into a period, with unit power.</summary>
    public static Complex At(double sample, int fftSize, int tones) => Enumerable.Range(0, tones).Aggregate(Complex.Zero, (sum, n) =>
        sum + Complex.FromPolarCoordinates(1 / Math.Sqrt(tones), -Math.PI * n * (n + tones % 2) / tones + Math.Tau * (n - tones / 2) * sample / fftSize));

    /// <summary>A profile with APs that each have ideal ports in two columns, half a wavelength apart.</summary>
    public static string Profile(string source, int ports, params int[] channels) => $$"""
        version: 1
        carrier_hz: 2400000000
        synchronisation: none
        area: {min_m: [0, 0, 1], max_m: [8, 6, 1]}
        arrays: {grid: {ports: [{{string.Join(", ", Enumerable.Range(0, ports).Select(PortOf))}}]} }
        aps: [{{string.Join(", ", channels.Select((channel, index) => $"{{id: {(char)('a' + index)}, array: grid, channel: {channel}, position_m: [0, {index + 1}, 1]}}"))}}]
        source: {{source}}
        """;

    private static string PortOf(int port) => FormattableString.Invariant($"{{position_m: [0, {port % 2 * 0.0624568}, {port / 2 * 0.0624568}]}}");
}
