namespace DMimo.Plugins.Tracking;

/// <summary>The terms of one AP. Each is a place in the state, or null if the AP has no such term.</summary>
/// <param name="Ap">The AP.</param>
internal sealed record ApTerms(AccessPoint Ap)
{
    /// <summary>Its delay offset, as a length.</summary>
    public int? Offset { get; init; }

    /// <summary>The rate of that offset.</summary>
    public int? Drift { get; init; }

    /// <summary>The part of this link's range error that changes only as the UE moves.</summary>
    public int? Multipath { get; init; }

    /// <summary>The small turns of its angles about its own y and z, which tilt its boresight.</summary>
    public int[] Turns { get; init; } = [];

    /// <summary>How much too large the local y and z of a direction are measured. Like arrays share them.</summary>
    public int[] Gains { get; init; } = [];
}
