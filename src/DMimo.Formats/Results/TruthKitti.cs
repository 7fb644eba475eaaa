using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

/// <summary>KITTI's poses: each line is a 3×4 matrix, row by row, whose last column is the position. It holds no times.</summary>
internal static class TruthKitti
{
    private const int Numbers = 12;
    private const string TimesName = "times.txt";

    /// <summary>Whether the numbers are a rotation and a position, and not just any twelve.</summary>
    public static bool IsPose(ReadOnlySpan<double> numbers)
    {
        // Enough for a matrix that is printed with two decimals.
        const double Rounding = 0.03;
        if (numbers.Length != Numbers)
            return false;
        Vec3[] rows =
            [new(numbers[0], numbers[1], numbers[2]), new(numbers[4], numbers[5], numbers[6]), new(numbers[8], numbers[9], numbers[10])];
        return rows.Index().All(row =>
            Math.Abs(row.Item.Length - 1) < Rounding && Math.Abs(row.Item.Dot(rows[(row.Index + 1) % 3])) < Rounding);
    }

    /// <summary>The times beside the poses, or where the data set keeps them: sequences/07/times.txt for poses/07.txt.</summary>
    public static string? TimesFileOf(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, name = Path.GetFileNameWithoutExtension(path);
        return new[] { Path.Combine(folder, "..", "sequences", name, TimesName), Path.Combine(folder, TimesName) }
            .Select(place => Path.GetFullPath(place)).FirstOrDefault(File.Exists);
    }

    public static TruthFile Read(string path, double? rateHz)
    {
        using var lines = new LineReader(path, "#");
        var positionsM = new List<Vec3>();
        while (lines.Read())
        {
            ReadOnlySpan<double> pose = lines.Numbers(Numbers, "a 3×4 pose, row by row");
            positionsM.Add(new(pose[3], pose[7], pose[11]));
        }

        var stamps = new TruthStamps();
        IEnumerable<double> timesS = rateHz is { } rate
            ? positionsM.Select((_, pose) => pose / rate)
            : TimesOf(path, positionsM.Count, stamps);
        List<TruthSample> samples =
            [.. timesS.Zip(positionsM, (timeS, positionM) => new TruthSample(timeS, TruthFile.OnlyUe, positionM))];
        return new(samples) { EpochS = stamps.EpochS, Form = TruthForm.Kitti };
    }

    private static List<double> TimesOf(string path, int poses, TruthStamps stamps)
    {
        string file = TimesFileOf(path)
            ?? throw new InputException(
                path,
                "KITTI poses have no times",
                $"Put a {TimesName} beside it, with a time in seconds for each pose, or set truth.rate_hz.");
        using var lines = new LineReader(file, "#");
        var timesS = new List<double>();
        while (lines.Read())
            timesS.Add(stamps.Seconds(lines.Text, lines.Numbers(1, "a time in seconds")[0], 1));
        return timesS.Count == poses
            ? timesS
            : throw new InputException(
                file,
                $"there are {timesS.Count} times for the {poses} poses of {path}",
                "Give one for each pose, or set truth.rate_hz.");
    }
}
