namespace DMimo.Plugins.Tracking;

/// <summary>One measurement, while the UEs compete for it.</summary>
internal sealed class Sighting(Measurement measurement)
{
    public Measurement Measurement { get; } = measurement;

    /// <summary>The chance that it is a line of sight, by its order of arrival and its power alone.</summary>
    public double DirectChance { get; } = 1 - 1 / (1 + measurement.DirectOdds);

    /// <summary>The summed odds with which UEs claim it: the messages ν of Williams and Lau (2014).</summary>
    public double ClaimOdds { get; set; }

    /// <summary>The chance that no other UE has made it.</summary>
    public double FreeChance => 1 / (1 + Math.Max(0, ClaimOdds));
}

/// <summary>What one AP saw at one time, the earliest arrival first.</summary>
/// <param name="Ap">The AP.</param>
/// <param name="TimeS">When it looked.</param>
/// <param name="Sightings">What it saw.</param>
/// <param name="PeriodM">The length with which its ranges repeat, if they do.</param>
internal sealed record View(AccessPoint Ap, double TimeS, Sighting[] Sightings, double? PeriodM)
{
    /// <summary>
    /// The most APs that bear on one UE in a step. Farther ones add little, and the cost grows with the cube.
    /// </summary>
    public const int MostForOneUe = 12;

    /// <summary>
    /// Whether it may be of the same transmission as the step before: it came alone, and within that step's round.
    /// </summary>
    public bool Continues { get; set; }

    /// <summary>Whether the AP had paths, even if none of them says anything of a place.</summary>
    public bool HasPaths { get; private init; }

    /// <summary>The sighting that is most likely a line of sight, among those that no UE has claimed.</summary>
    public Sighting? Likeliest => Sightings.MaxBy(sighting => sighting.DirectChance * sighting.FreeChance);

    public static View Of(ApReport report, double timeS)
    {
        Sighting[] sightings =
        [
            .. report.Measurements.Concat(report.Strays)
                .Where(IsUsable)
                .OrderBy(measurement => measurement.Range?.ValueM)
                .Select(measurement => new Sighting(measurement)),
        ];
        return new(report.Ap, timeS, sightings, report.Paths.DelayPeriodS * Physics.LightSpeedMPerS)
        {
            HasPaths = report.Paths.Paths.Count > 0,
        };
    }

    /// <summary>The views that bear on a UE at a place.</summary>
    public static View[] Around(View[] views, Vec3 placeM) => views.Length <= MostForOneUe
        ? views
        : [.. views.OrderBy(view => (view.Sightings.Length == 0, (view.Ap.PositionM - placeM).Length)).Take(MostForOneUe)];

    /// <summary>The same view before any UE had claimed a part of it.</summary>
    public View Unclaimed() => Mapped(measurement => measurement);

    public View WithoutAngles()
    {
        View ranged = this with { Sightings = [.. Sightings.Where(sighting => sighting.Measurement.Range is not null)] };
        return ranged.Mapped(measurement => measurement with { Angles = [], Heading = null, Position = null });
    }

    public View Mapped(Func<Measurement, Measurement> map) =>
        this with { Sightings = [.. Sightings.Select(sighting => new Sighting(map(sighting.Measurement)))] };

    /// <summary>A difference of ranges, in the period in which it is smallest.</summary>
    public double Wrapped(double differenceM) => PeriodM is { } periodM ? Math.IEEERemainder(differenceM, periodM) : differenceM;

    // A filter never forgets a NaN.
    private static bool IsUsable(Measurement measurement)
    {
        static bool IsSound(double value, double variance) => double.IsFinite(value + variance) && variance > 0;

        return measurement.DirectOdds > 0
            && (measurement.Range is not null || measurement.Angles.Count > 0)
            && (measurement.Range is not { } range || IsSound(range.ValueM, range.VarianceM2))
            && measurement.Angles.All(angle => angle.Axis.IsFinite && IsSound(angle.Cosine, angle.Variance));
    }
}
