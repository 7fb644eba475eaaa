namespace DMimo.Benchmarks;

/// <summary>A folder with profile.yaml, and a truth.csv in it or in each of its folders. Beside a truth is meas/, paths.csv or the recording itself.</summary>
internal sealed record DataSet(string Name, string Profile, IReadOnlyList<(string Recording, string Truth)> Recordings)
{
    public static DataSet In(string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        string home = File.Exists(Path.Combine(folder, "profile.yaml")) ? folder : Path.GetDirectoryName(folder)!;
        static string RecordingIn(string place) => new[] { Path.Combine(place, "meas"), Path.Combine(place, "paths.csv"), place }.First(Path.Exists);
        (string, string)[] recordings = [.. Directory.GetFiles(folder, "truth.csv", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(truth => (RecordingIn(Path.GetDirectoryName(truth)!), truth))];
        return recordings.Length > 0
            ? new(Path.GetRelativePath(Path.GetDirectoryName(home)!, folder), Path.Combine(home, "profile.yaml"), recordings)
            : throw new ArgumentException($"{folder} has no truth.csv.");
    }
}
