namespace DMimo.Formats.Patterns;

/// <summary>What a pattern file may not say about itself.</summary>
internal sealed record PatternOptions
{
    /// <summary>The frequency of a pattern that gives none.</summary>
    public double? CarrierHz { get; init; }

    /// <summary>From the file's frame to the array's, whose boresight is +x.</summary>
    public Mat3? Rotation { get; init; }

    public bool Conjugate { get; init; }

    /// <summary>Whether a table, which does not state its own extent, is meant to cover only part of the sphere.</summary>
    public bool IsPartialSphere { get; init; }

    /// <summary>Which of several arrays in a .qdant file.</summary>
    public string? Id { get; init; }

    /// <summary>In an array file, the variable of each quantity.</summary>
    public IReadOnlyDictionary<string, string>? Variables { get; init; }

    /// <summary>The angles and frequencies that an array file lacks: all values, or the first and the last.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Grid { get; init; }

    public IReadOnlyList<string>? Axes { get; init; }
}
