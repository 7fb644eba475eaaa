namespace DMimo;

/// <summary>The paths that one AP found in one step. An empty set says that the AP looked and saw nothing.</summary>
/// <param name="envelope">Where and when they were sampled.</param>
/// <param name="paths">The paths, in any order.</param>
public sealed class PathSet(Envelope envelope, IReadOnlyList<PathEstimate> paths) : ApInput(envelope)
{
    /// <summary>The paths.</summary>
    public IReadOnlyList<PathEstimate> Paths { get; } = paths;

    /// <summary>The period with which delays repeat, one over the tone spacing, where they are known only up to it.</summary>
    public double? DelayPeriodS { get; init; }

    /// <summary>The power that the paths were fitted to, for people to look at.</summary>
    public DelayProfile? Profile { get; init; }

    /// <summary>How well every direction explains the snapshot, for when one peak would lose too much.</summary>
    public AngularLikelihood? Likelihood { get; init; }
}
