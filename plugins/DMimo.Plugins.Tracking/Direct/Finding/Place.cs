namespace DMimo.Plugins.Tracking;

/// <summary>How a search takes the ranges.</summary>
internal enum RangeReading
{
    Distances,
    WithSharedOffset,
    Ignored,
}

/// <summary>A place to start a search from, and how far off it may be.</summary>
internal readonly record struct Seed(Vec3 PlaceM, double SpreadM)
{
    /// <summary>
    /// Whether the climb may take ranges to be late. That finds a UE behind walls, but may stop short of one in the
    /// clear.
    /// </summary>
    public bool AllowsLate { get; init; }
}

/// <summary>A place on which the views of one round agree.</summary>
/// <param name="Position">The place.</param>
/// <param name="Evidence">The logarithm of the odds that a UE is there rather than none.</param>
/// <param name="Reading">How the ranges were taken.</param>
/// <param name="Support">The sightings that are its paths.</param>
internal sealed record Place(PositionEstimate Position, double Evidence, RangeReading Reading, Sighting[] Support)
{
    /// <summary>
    /// Whether the measurements have no slope in some direction, as midway between a solution and its mirror image.
    /// </summary>
    public bool IsOnRidge { get; init; }

    /// <summary>Whether both rest mostly on the same sightings, so that they are two solutions for one UE.</summary>
    public bool Rivals(Place other) =>
        2 * Support.Count(other.Support.Contains) >= Math.Min(Support.Length, other.Support.Length);
}
