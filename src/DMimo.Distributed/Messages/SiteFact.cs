using System.Globalization;
using System.Numerics;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>One key of a profile's geometry, which a node and the central unit must agree on.</summary>
internal sealed record SiteFact(string Key, double[] Values)
{
    private const string Synchronisation = "synchronisation";
    private const string ArraySuffix = ".array";

    // Two processors need not compute a pattern to the same last bits.
    private const double PatternTolerance = 1e-4;

    private static readonly Direction[] Probes = [new(1.3, 0.4), new(1.9, -0.7), new(0.6, 2.1)];

    private bool IsPattern => Key.EndsWith(ArraySuffix, StringComparison.Ordinal);

    private string Shown => Key == Synchronisation && Values is [var choice] ? $"{(Synchronisation)(int)choice}".ToLowerInvariant()
        : Values.Length == 0 ? "not given" : $"[{string.Join(", ", Values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]";

    public static IReadOnlyList<SiteFact> Of(Profile profile)
    {
        static double[] Parts(Vec3 vector) => [vector.X, vector.Y, vector.Z];
        Site site = profile.Site;
        var prints = site.Aps.Select(ap => ap.Array).OfType<AntennaArray>().Distinct().ToDictionary(array => array, array => Fingerprint(array, site.CarrierHz));
        return
        [
            new("carrier_hz", site.CarrierHz is { } carrierHz ? [carrierHz] : []),
            new(Synchronisation, [(int)site.Synchronisation]),
            new("area.min_m", Parts(site.Area.MinM)),
            new("area.max_m", Parts(site.Area.MaxM)),
            .. site.Aps.Zip(profile.Settings.Aps, (ap, typed) => new SiteFact[]
            {
                new($"aps.{ap.Id}.position_m", Parts(ap.PositionM)),
                new($"aps.{ap.Id}.orientation_deg", [typed.OrientationDeg.Yaw, typed.OrientationDeg.Pitch, typed.OrientationDeg.Roll]),
                new($"aps.{ap.Id}.delay_offset_s", [ap.DelayOffsetS]),
                new($"aps.{ap.Id}{ArraySuffix}", ap.Array is null ? [] : prints[ap.Array]),
            }).SelectMany(facts => facts),
        ];
    }

    /// <summary>How a node's fact differs from the central unit's, as a clause, or null if it does not.</summary>
    public string? DifferenceFrom(SiteFact? central)
    {
        if (central is null)
            return $"the node has {Key}, and the central unit has no such AP";
        if (!IsPattern)
            return Values.SequenceEqual(central.Values) ? null : $"{Key} is {Shown} at the node and {central.Shown} at the central unit";
        double tolerance = PatternTolerance * central.Values.Skip(1).Select(Math.Abs).DefaultIfEmpty().Max();
        bool isSame = Values.Length == central.Values.Length && Values.Zip(central.Values).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        return isSame ? null : $"{Key} has other ports or another pattern at the node than at the central unit";
    }

    // The ports, then sums of their responses that change when any port does, or when two change places.
    private static double[] Fingerprint(AntennaArray array, double? carrierHz)
    {
        if (carrierHz is null)
            return [array.PortCount];
        ArrayPattern pattern = array.At(carrierHz.Value);
        var response = new Complex[2 * array.PortCount];
        return [array.PortCount, .. Probes.SelectMany(IEnumerable<double> (probe) =>
        {
            pattern.Evaluate(probe, response);
            Complex sum = response.Select((value, port) => value * Complex.FromPolarCoordinates(1, port * port)).Aggregate(Complex.Add);
            return [sum.Real, sum.Imaginary];
        })];
    }
}
