namespace DMimo.Reporting.Plots;

/// <summary>An axis or a colour bar.</summary>
/// <param name="Label">The quantity and its unit, such as "Time (s)".</param>
internal sealed record Axis(string Label)
{
    /// <summary>On a logarithmic axis, values that are not positive are left out.</summary>
    public bool IsLog { get; init; }

    /// <summary>The lower end; by default it follows the data.</summary>
    public double? Min { get; init; }

    /// <summary>The upper end; by default it follows the data.</summary>
    public double? Max { get; init; }

    /// <summary>Runs from right to left, or from top to bottom.</summary>
    public bool IsReversed { get; init; }

    /// <summary>The distance between the ticks of a linear axis, such as 45 for degrees.</summary>
    public double? TickStep { get; init; }

    /// <summary>Names for the values 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }
}
