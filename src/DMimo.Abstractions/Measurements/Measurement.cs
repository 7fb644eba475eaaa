namespace DMimo;

/// <summary>What one path says about the UE's position if it is the line of sight, in the global frame.</summary>
/// <param name="Path">The path.</param>
public sealed record Measurement(PathEstimate Path)
{
    /// <summary>The distance from the AP. With <see cref="Synchronisation.Aps"/> it includes the UE's unknown clock offset.</summary>
    public RangeEstimate? Range { get; init; }

    /// <summary>The angles that were measured: none, one, or two that make a direction.</summary>
    public IReadOnlyList<AngleEstimate> Angles { get; init; } = [];

    /// <summary>The unit vector from the AP towards the UE, where the angles fix one.</summary>
    public Vec3? Heading { get; init; }

    /// <summary>The path's end point, where range and direction fix one.</summary>
    public PositionEstimate? Position { get; init; }

    /// <summary>The odds that the path is a line of sight, from its order of arrival and its power.</summary>
    public double DirectOdds { get; init; } = 1;

    /// <summary>Plugins' own data.</summary>
    public Attachments Attachments { get; init; } = Attachments.None;
}
