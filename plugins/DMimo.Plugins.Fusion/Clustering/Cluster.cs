namespace DMimo.Plugins.Fusion;

/// <summary>A place to start a search from, and how far off it may be.</summary>
internal readonly record struct Seed(Vec3 PositionM, double SpreadM, bool IsPrediction = false);

/// <summary>A place on which some APs agree.</summary>
/// <param name="Position">The place.</param>
/// <param name="OffsetM">The UE's clock offset as a range; 0 where it is synchronised.</param>
/// <param name="Evidence">The logarithm of the odds that a UE is there rather than none.</param>
/// <param name="Support">The sightings that are its lines of sight.</param>
internal sealed record Cluster(PositionEstimate Position, double OffsetM, double Evidence, Sighting[] Support)
{
    public double RangeAt(AccessPoint ap) => (Position.MeanM - ap.PositionM).Length + OffsetM;
}
