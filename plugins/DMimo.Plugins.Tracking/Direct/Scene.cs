using DMimo.Antennas;
using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>What all parts of the direct tracker share.</summary>
internal sealed class Scene(Site site, DirectSettings settings)
{
    /// <summary>A UE may be this far outside the area, which is measured with a tape.</summary>
    public const double AreaMarginM = 0.1;

    /// <summary>Ideal ports in place of real antennas bend a direction by a few degrees.</summary>
    public const double UnmeasuredPatternRad = 3 * Math.PI / 180;

    public Site Site { get; } = site;

    /// <summary>
    /// Whether the APs lie on one line in a space of three dimensions, so that ranges fit a whole ring around it.
    /// </summary>
    public bool ApsLeaveARing { get; } = site.Area.Dimensions == 3 && AreOnALine(site);

    public bool HasArrays { get; } = site.Aps.Any(ap => ap.Array is not null);

    /// <summary>Whether ideal ports stand for real antennas.</summary>
    public bool HasUnmeasuredArrays { get; } = site.Aps.Any(ap => ap.Array is IdealArray);

    public DirectSettings Settings { get; } = settings;

    public FreeSpace Space { get; } = new(site.Area);

    public MotionModel Motion { get; } = new(settings, settings.AccelerationNoise, settings.ModeDurationS, new(site.Area));

    /// <summary>The length over which the ranges of clutter are spread: about the longest path across the area.</summary>
    public double SpanM { get; } = Math.Max(1, site.Area.SizeM.Length);

    /// <summary>
    /// A position whose deviation is more than an eighth of the area's diagonal says too little to report.
    /// </summary>
    public double VagueM2 { get; } = Math.Pow(Math.Max(0.5, site.Area.SizeM.Length / 8), 2);

    /// <summary>At twice that deviation, a filter can no longer be linearised.</summary>
    public double AdriftM2 => 4 * VagueM2;

    /// <summary>Whether two positions are within four deviations of each other, and so may be one.</summary>
    public bool Overlap(in PositionEstimate first, in PositionEstimate second)
    {
        const double GateSquared = 16;
        return Space.Inverse(first.CovarianceM2 + second.CovarianceM2).Quadratic(first.MeanM - second.MeanM) < GateSquared;
    }

    private static bool AreOnALine(Site site)
    {
        // APs that are off their line by less than a hundredth of their spread along it are as good as on it.
        const double LeastVarianceShare = 1e-4;
        Vec3 firstM = site.Aps.Select(ap => ap.PositionM).FirstOrDefault();
        Mat3 scatter = site.Aps.Aggregate(default(Mat3), (sum, ap) => sum + Mat3.Outer(ap.PositionM - firstM));

        // The sum of the products of two eigenvalues, which vanishes if only one is not zero.
        double minors = (scatter.Trace * scatter.Trace - (scatter * scatter).Trace) / 2;
        return minors <= LeastVarianceShare * scatter.Trace * scatter.Trace;
    }
}
