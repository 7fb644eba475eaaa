namespace DMimo.Formats.Results;

/// <summary>The names of a run's outputs, and the versions of their formats.</summary>
internal static class ResultFiles
{
    public const string Tracks = "tracks.csv";
    public const string Paths = "paths.csv";
    public const string ActiveAps = "active_aps.csv";
    public const string Errors = "errors.csv";
    public const string Smoothed = "smoothed.csv";
    public const string Summary = "summary.json";
    public const string Report = "report.html";
    public const string Digest = "report.json";
    public const string Figures = "report-figures";

    public static IReadOnlyList<(string File, int Version)> Versions { get; } = [(Tracks, 1), (Paths, 1), (ActiveAps, 1), (Errors, 1), (Smoothed, 1), (Summary, 1), (Digest, 1)];

    public static int VersionOf(string file)
    {
        foreach ((string name, int version) in Versions)
        {
            if (name == file)
                return version;
        }

        throw new ArgumentOutOfRangeException(nameof(file));
    }
}
