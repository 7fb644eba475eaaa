namespace DMimo.Formats.Results;

/// <summary>The names of the tables in a run's output folder.</summary>
public static class ResultFiles
{
    /// <summary>The confirmed tracks.</summary>
    public const string Tracks = "tracks.csv";
    /// <summary>The paths.</summary>
    public const string Paths = "paths.csv";
    /// <summary>The APs that reported in each step.</summary>
    public const string ActiveAps = "active_aps.csv";
    internal const string Errors = "errors.csv";
    /// <summary>The smoothed tracks.</summary>
    public const string Smoothed = "smoothed.csv";
    internal const string Summary = "summary.json";
    internal const string Report = "report.html";
    internal const string Digest = "report.json";
    internal const string Batch = "batch.csv";
    internal const string Figures = "report-figures";

    internal static IReadOnlyList<(string File, int Version)> Versions { get; } = [(Tracks, 1), (Paths, 1), (ActiveAps, 1), (Errors, 1), (Smoothed, 1), (Summary, 1), (Digest, 1)];

    internal static int VersionOf(string file)
    {
        foreach ((string name, int version) in Versions)
        {
            if (name == file)
                return version;
        }

        throw new ArgumentOutOfRangeException(nameof(file));
    }
}
