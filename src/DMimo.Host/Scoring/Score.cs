namespace DMimo.Host;

/// <summary>
/// Tracks against truth, on the area's free axes. In each step tracks are assigned to UEs at the least total distance, and a
/// pair farther apart than the gate counts as one missed and one false. The errors are NaN if there never was a pair.
/// </summary>
public sealed record Score
{
    internal Score()
    {
    }

    /// <summary>The steps that the truth covers.</summary>
    public long ScoredSteps { get; internal init; }

    /// <summary>The mean distance.</summary>
    public double MeanErrorM { get; internal init; }

    /// <summary>The root of the mean squared distance.</summary>
    public double RmseM { get; internal init; }

    /// <summary>The median distance.</summary>
    public double MedianErrorM { get; internal init; }

    /// <summary>The distance that 90 % stay within.</summary>
    public double P90ErrorM { get; internal init; }

    /// <summary>The distance that 95 % stay within.</summary>
    public double P95ErrorM { get; internal init; }

    /// <summary>The largest distance.</summary>
    public double MaxErrorM { get; internal init; }

    /// <summary>The mean OSPA distance, of order 1 with the gate as its cut-off.</summary>
    public double OspaM { get; internal init; }

    /// <summary>The share of UEs and steps that had a track.</summary>
    public double Covered { get; internal init; }

    /// <summary>The mean number of tracks without a UE.</summary>
    public double FalsePerStep { get; internal init; }

    /// <summary>How often a UE's label changed.</summary>
    public long IdSwitches { get; internal init; }

    /// <summary>The share of pairs in which the track's 95 % ellipsoid held the truth.</summary>
    public double InsideEllipsoid { get; internal init; }

    /// <summary>The gate.</summary>
    public double GateM { get; internal init; }

    /// <summary>The mean distance over all steps with a track, however far off it was.</summary>
    public double UngatedMeanErrorM { get; internal init; }
}
