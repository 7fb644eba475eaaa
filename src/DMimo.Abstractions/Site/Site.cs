namespace DMimo;

/// <summary>The deployment that a profile describes.</summary>
/// <param name="Area">Where a UE can be.</param>
/// <param name="Aps">The APs, each at the place of its <see cref="AccessPoint.Index"/>.</param>
public sealed record Site(Area Area, IReadOnlyList<AccessPoint> Aps)
{
    /// <summary>The carrier frequency, if the profile gives one.</summary>
    public double? CarrierHz { get; init; }

    /// <summary>What a measured delay means.</summary>
    public Synchronisation Synchronisation { get; init; }
}
