namespace DMimo;

/// <summary>The measurements of several APs that agree on one UE, as one position.</summary>
/// <param name="Position">The position. Its variance is as wide as the area in a direction that was not observed, and 0 on a fixed axis.</param>
public sealed record ProxyMeasurement(PositionEstimate Position)
{
    /// <summary>The part of the covariance that lasts from step to step, so that filtering cannot average it away.</summary>
    public Mat3 LastingCovarianceM2 { get; init; }

    /// <summary>The natural logarithm of the odds that it is a UE and not chance, if the fusion can tell.</summary>
    public double? Evidence { get; init; }

    /// <summary>The measurements behind it, at most one of each AP.</summary>
    public IReadOnlyList<(AccessPoint Ap, Measurement Measurement)> Support { get; init; } = [];

    /// <summary>Plugins' own data.</summary>
    public Attachments Attachments { get; init; } = Attachments.None;
}
