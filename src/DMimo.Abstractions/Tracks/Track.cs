namespace DMimo;

/// <summary>The estimate of one UE at one step.</summary>
/// <param name="Label">A number that stays with the UE and is never used again.</param>
/// <param name="Position">The position.</param>
/// <param name="VelocityMPerS">The velocity; zero under a motion model that has none.</param>
public sealed record Track(int Label, PositionEstimate Position, Vec3 VelocityMPerS)
{
    /// <summary>False while the track may still be clutter. Only confirmed tracks reach the results.</summary>
    public bool IsConfirmed { get; init; } = true;

    /// <summary>
    /// From a tracker that takes ranges and angles itself: where this step's measurements alone put the UE, and which
    /// they are. Null if it took none.
    /// </summary>
    public ProxyMeasurement? Fix { get; init; }

    /// <summary>Plugins' own data.</summary>
    public Attachments Attachments { get; init; } = Attachments.None;
}
