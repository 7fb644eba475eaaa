using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

/// <summary>The samples of a truth file, in its own order.</summary>
/// <param name="Samples">The positions.</param>
/// <param name="Origin">Where the times are dates, the earliest, from which the samples' times count.</param>
internal sealed record TruthFile(List<TruthSample> Samples, DateTimeOffset? Origin = null)
{
    /// <summary>The name of the UE in a file that has just one and does not name it.</summary>
    public const string OnlyUe = "1";

    private const int TumNumbers = 8;

    public static TruthFile Read(string path) => IsTum(path) ? ReadTum(path) : TruthCsv.ReadFile(path);

    /// <summary>The TUM format has no header: after comments, each line is a time, a position and a quaternion.</summary>
    public static bool IsTum(string path)
    {
        using var lines = new LineReader(path, "#");
        try
        {
            return lines.Read() && lines.Numbers().Length == TumNumbers;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static TruthFile ReadTum(string path)
    {
        using var lines = new LineReader(path, "#");
        var samples = new List<TruthSample>();
        while (lines.Read())
        {
            // Motion capture leaves NaN while it has lost the marker.
            if (!lines.Text.Contains("nan", StringComparison.OrdinalIgnoreCase) && lines.Numbers(TumNumbers, "timestamp tx ty tz qx qy qz qw") is [var timeS, var x, var y, var z, ..])
                samples.Add(new(timeS, OnlyUe, new(x, y, z)));
        }

        return new(samples);
    }
}
