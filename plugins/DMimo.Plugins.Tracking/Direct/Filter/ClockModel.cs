namespace DMimo.Plugins.Tracking;

/// <summary>How the UE's clock stands to the APs'.</summary>
internal enum UeClock
{
    /// <summary>The same clock.</summary>
    Locked,

    /// <summary>An unknown, constant offset.</summary>
    Constant,

    /// <summary>An offset that drifts smoothly.</summary>
    Drifting,

    /// <summary>A new offset in every transmission.</summary>
    Free,
}

/// <summary>How the APs' delays stand to the profile's.</summary>
internal enum ApClocks
{
    /// <summary>As the profile gives them.</summary>
    Given,

    /// <summary>All have the same offset of about a nanosecond, as from the UE's own antenna.</summary>
    Shared,

    /// <summary>Each has a small constant offset, as like devices that nobody calibrated.</summary>
    Offset,

    /// <summary>Each has an offset of about a nanosecond, which may creep.</summary>
    Creeping,

    /// <summary>Each has a constant offset of about ten nanoseconds, as from cables that nobody measured.</summary>
    Cabled,

    /// <summary>Each has a clock of its own. Only angles can then place the UE.</summary>
    Free,
}

/// <summary>One account of the clocks. Several are tried side by side, and the data choose.</summary>
/// <param name="Ue">The UE's clock.</param>
/// <param name="Aps">The APs' clocks.</param>
/// <param name="LogPrior">The natural logarithm of its odds against the profile's own account.</param>
internal sealed record ClockModel(UeClock Ue, ApClocks Aps, double LogPrior)
{
    // Uncalibrated offsets are common, creep less so, and a wrong `synchronisation` is rare.
    private const double Common = -1;
    private const double Uncommon = -3;
    private const double Rare = -8;

    // ½·(½)²
    private const double HalfDeviationGain = 0.125;

    private static readonly ClockModel[] ForUe =
    [
        new(UeClock.Locked, ApClocks.Given, 0),
        new(UeClock.Locked, ApClocks.Shared, Common),
        new(UeClock.Locked, ApClocks.Offset, Common),
        new(UeClock.Locked, ApClocks.Creeping, Uncommon),
        new(UeClock.Constant, ApClocks.Offset, Uncommon),
        new(UeClock.Constant, ApClocks.Cabled, Rare),
        new(UeClock.Drifting, ApClocks.Offset, Rare),
        new(UeClock.Free, ApClocks.Offset, Rare),
        new(UeClock.Drifting, ApClocks.Free, Rare),
        new(UeClock.Free, ApClocks.Free, Rare),
    ];

    private static readonly ClockModel[] ForAps =
    [
        new(UeClock.Free, ApClocks.Given, 0),
        new(UeClock.Drifting, ApClocks.Given, 0),
        new(UeClock.Free, ApClocks.Offset, Common),
        new(UeClock.Drifting, ApClocks.Offset, Common),
        new(UeClock.Free, ApClocks.Creeping, Uncommon),
        new(UeClock.Drifting, ApClocks.Creeping, Uncommon),
        new(UeClock.Free, ApClocks.Cabled, Rare),
        new(UeClock.Drifting, ApClocks.Free, Rare),
        new(UeClock.Free, ApClocks.Free, Rare),
    ];

    /// <summary>Whether it is what the profile says.</summary>
    public bool IsClaimed => LogPrior == 0;

    /// <summary>Whether each AP has terms of its own.</summary>
    public bool HasApOffsets => Aps is not (ApClocks.Given or ApClocks.Shared);

    /// <summary>Whether it says that the profile is far off, in its <c>synchronisation</c> or its offsets.</summary>
    public bool ContradictsProfile => LogPrior <= Rare;

    /// <summary>
    /// What it must gain on each path, in natural logarithms, to keep level with the profile's own account. Freedom
    /// always predicts a little better, since multipath lasts. This is what an offset of half a deviation would gain.
    /// </summary>
    public double Handicap => LogPrior switch
    {
        0 => 0,
        Common => HalfDeviationGain,
        _ => 2 * HalfDeviationGain,
    };

    /// <summary>The accounts that are worth trying, the profile's own first.</summary>
    public static IEnumerable<ClockModel> For(Synchronisation synchronisation, View[] views)
    {
        bool hasRanges = views.Any(view => view.Sightings.Any(sighting => sighting.Measurement.Range is not null));
        bool anglesLocate = views.Count(view => view.Sightings.Any(sighting => sighting.Measurement.Angles.Count > 0)) > 1;
        ClockModel[] models = synchronisation == Synchronisation.Aps ? ForAps : ForUe;

        // One AP has nothing to check its ranges against.
        return hasRanges && views.Length > 1 ? models.Where(model => anglesLocate || model.Aps != ApClocks.Free) : models.Take(1);
    }
}
