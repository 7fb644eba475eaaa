using System.Text.RegularExpressions;
using DMimo.Formats.Tables;
using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

/// <summary>The TUM format: after comments, each line is a time, a position and a quaternion. A comment may give units.</summary>
internal static partial class TruthTum
{
    public const int Numbers = 8;

    public static TruthFile Read(string path)
    {
        (double perSecond, double perMetre) = UnitsOf(path);
        using var lines = new LineReader(path, "#");
        (var samples, var stamps) = (new List<TruthSample>(), new TruthStamps());
        while (lines.Read())
        {
            // Motion capture leaves NaN while it has lost the marker.
            if (lines.Text.Contains("nan", StringComparison.OrdinalIgnoreCase))
                continue;
            ReadOnlySpan<double> numbers = lines.Numbers(Numbers, "timestamp tx ty tz qx qy qz qw");
            ReadOnlySpan<char> stamp = lines.Text.AsSpan(0, Math.Max(0, lines.Text.AsSpan().IndexOfAny(" \t;,")));

            // Text up to a comma is not the whole stamp if that is a decimal comma.
            bool isWhole = lines.Text[stamp.Length] != ',' || double.IsInteger(numbers[0]) || stamp.Contains('.');
            double timeS = stamps.Seconds(isWhole ? stamp : default, numbers[0], perSecond);
            samples.Add(new(timeS, TruthFile.OnlyUe, new Vec3(numbers[1], numbers[2], numbers[3]) / perMetre));
        }

        return new(samples) { EpochS = stamps.EpochS, Form = TruthForm.Tum };
    }

    private static (double PerSecond, double PerMetre) UnitsOf(string path)
    {
        using var lines = new LineReader(path);
        (double perSecond, double perMetre) = (1, 1);
        while (lines.Read() && lines.Text.StartsWith('#'))
        {
            string header = TableHeader.Normalise(Punctuation().Replace(lines.Text, " "));
            perSecond = TruthStamps.PerSecond(header) ?? perSecond;
            perMetre = PositionUnit().Match(header).Groups[1].Value switch { "mm" => 1e3, "cm" => 1e2, _ => perMetre };
        }

        return (perSecond, perMetre);
    }

    [GeneratedRegex("[,;:|]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("_[tp]?x_([mc]m)_")]
    private static partial Regex PositionUnit();
}
