namespace DMimo.Plugins.Tracking;

/// <summary>What is expected of a link before its AP has looked.</summary>
/// <param name="Visibility">The chance that the AP finds the UE's path at all.</param>
/// <param name="Range">The shares of the range's error classes.</param>
/// <param name="Angle">The shares of the angles' error classes.</param>
internal readonly record struct LinkPrior(double Visibility, ErrorShares Range, ErrorShares Angle)
{
    // Blocked a quarter of the time in front of an array, and mostly unheard behind it.
    private const double VisibilityInFront = 0.75;
    private const double VisibilityBehind = 0.3;

    /// <summary>The factor on the stated variance of this link's range.</summary>
    public double RangeScale { get; init; } = 1;

    /// <summary>The same for its angles.</summary>
    public double AngleScale { get; init; } = 1;

    public static double VisibilityOf(in LinkPrediction link) => link.IsBehindArray ? VisibilityBehind : VisibilityInFront;
}
