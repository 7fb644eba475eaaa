namespace DMimo.Formats.Text;

/// <summary>How a value under one name becomes the value under another. Division keeps 300 ms exactly 0.3 s.</summary>
internal readonly record struct Conversion(double Times = 1, double Over = 1, double Plus = 0)
{
    public static Conversion None { get; } = new(1);

    public double Apply(double value) => Plus + value * Times / Over;
}

/// <summary>A name carries its unit, so <c>delay_ns</c> can stand in for <c>delay_s</c>, and <c>elevation_rad</c> for <c>theta_deg</c>.</summary>
public static class Units
{
    private static readonly (string Unit, string Other, Conversion Conversion)[] Others =
    [
        ("_s", "_ms", new(Over: 1e3)), ("_s", "_us", new(Over: 1e6)), ("_s", "_ns", new(Over: 1e9)), ("_s", "_ps", new(Over: 1e12)),
        ("_hz", "_khz", new(1e3)), ("_hz", "_mhz", new(1e6)), ("_hz", "_ghz", new(1e9)),
        ("_m", "_cm", new(Over: 1e2)), ("_m", "_mm", new(Over: 1e3)),
        ("_deg", "_rad", new(180, Math.PI)),
    ];

    /// <summary>The name itself, then every name that may stand in for it.</summary>
    internal static IEnumerable<(string Name, Conversion Conversion)> NamesFor(string name) => name switch
    {
        "theta_deg" => InAnyUnit(name).Concat(InAnyUnit("elevation_deg").Select(other => (other.Name, other.Conversion with { Times = -other.Conversion.Times, Plus = 90 }))),
        "phi_deg" => InAnyUnit(name).Concat(InAnyUnit("azimuth_deg")),
        "theta_std_deg" => InAnyUnit(name).Concat(InAnyUnit("elevation_std_deg")),
        "phi_std_deg" => InAnyUnit(name).Concat(InAnyUnit("azimuth_std_deg")),
        _ => InAnyUnit(name),
    };

    /// <summary>The first name for a quantity that is present, or null.</summary>
    internal static (string Name, Conversion Conversion)? Find(string name, Func<string, bool> isPresent) =>
        NamesFor(name).FirstOrDefault(other => isPresent(other.Name)) is { Name: not null } found ? found : null;

    /// <summary>The unit in which a frequency would be near the carrier, if that is not hertz.</summary>
    public static string? FrequencyUnitNear(double value, double carrierHz) =>
        Math.Round(Math.Log10(carrierHz / value)) switch { 3 => "kHz", 6 => "MHz", 9 => "GHz", _ => null };

    private static IEnumerable<(string Name, Conversion Conversion)> InAnyUnit(string name) =>
        Others.Where(other => name.EndsWith(other.Unit, StringComparison.Ordinal)).Select(other => (name[..^other.Unit.Length] + other.Other, other.Conversion)).Prepend((name, Conversion.None));
}
