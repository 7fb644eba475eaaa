namespace DMimo;

/// <summary>Something that lasts from step to step and was estimated while tracking, such as an AP's delay offset.</summary>
/// <param name="Name">What it is, in snake case and with its unit, such as <c>delay_offset_s</c>.</param>
/// <param name="Value">The estimate.</param>
public sealed record LastingEstimate(string Name, double Value)
{
    /// <summary>Its standard deviation, if it has one.</summary>
    public double? Std { get; init; }

    /// <summary>The id of the AP that it belongs to, if it is one AP's.</summary>
    public string? Ap { get; init; }

    /// <summary>The label of the track that it belongs to, if it is one UE's.</summary>
    public int? Track { get; init; }
}
