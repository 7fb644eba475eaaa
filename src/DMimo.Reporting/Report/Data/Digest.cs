namespace DMimo.Reporting;

/// <summary>What the report needs of a run beyond its tables, in a size that does not grow with the run. NaN is a value that is not known.</summary>
/// <param name="Aps">One for each AP, in the order of the profile.</param>
/// <param name="Activity">The run from first step to last, in stretches of equally many steps.</param>
/// <param name="Bounds">The bound at the tracks, in evenly chosen steps.</param>
/// <param name="Map">The bound over the floor, if the source tells enough for one.</param>
internal sealed record Digest(IReadOnlyList<ApDigest> Aps, IReadOnlyList<Stretch> Activity, IReadOnlyList<BoundSample> Bounds, BoundMap? Map);

/// <summary>One in every <paramref name="Stride"/> of an AP's snapshots.</summary>
internal sealed record ApDigest(long Stride, IReadOnlyList<ChannelSample> Samples);

/// <summary>For each AP, in how many of some consecutive steps it was selected, and in how many it had data.</summary>
internal sealed record Stretch(double FromS, double ToS, double Steps, double[] Selected, double[] Reported);

/// <summary>The position error bound of one step at one track.</summary>
internal sealed record BoundSample(double TimeS, int Track, double PebM);

/// <summary>The bound on a grid that spans the area from edge to edge, in rows from the lowest y. The SNR is that of one tone at 1 m.</summary>
internal sealed record BoundMap(double HeightM, double SnrDb, int Columns, double[] PebM);

/// <summary>A power-delay profile. Each byte of <paramref name="BelowPeak"/> is a tap's distance from the peak in half decibels.</summary>
internal sealed record ProfileSample(double FirstNs, double TapNs, double PeakDb, byte[] BelowPeak);

/// <summary>One snapshot of one AP: its strongest paths, and the statistics of all of them.</summary>
internal sealed record ChannelSample(double TimeS, IReadOnlyList<PathSample> Paths, ProfileSample? Profile)
{
    public double PathCount { get; init; }

    public double ExplainedShare { get; init; }

    public double KFactorDb { get; init; }

    public double DelaySpreadNs { get; init; }

    public double AzimuthSpreadDeg { get; init; }

    public double PolarSpreadDeg { get; init; }
}
