namespace DMimo.Plugins.Paths;

/// <summary>
/// A value that no measurement gives. In a few rows it is a glitch, and those rows are left out. In many, the whole
/// column means something else than its name says.
/// </summary>
/// <param name="Problem">What is wrong with the row.</param>
/// <param name="Cure">What to do if many rows are so, or null if the values are then usable as they are.</param>
/// <param name="MostShare">The share of the rows up to which it is a glitch.</param>
internal sealed record RowFault(string Problem, string? Cure, double MostShare)
{
    /// <summary>For values that a wrong unit gives in nearly every row. A device may fail in many of its readings.</summary>
    public const double Minority = 0.5;

    /// <summary>For values that another convention may give in only some of its rows.</summary>
    public const double Rare = 0.01;
}
