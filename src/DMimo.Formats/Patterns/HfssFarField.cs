using System.Numerics;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>HFSS's far-field data file (.ffd) of one port: the ranges of θ and φ, then a block of rows for each frequency, φ fastest.</summary>
internal static class HfssFarField
{
    private const int LeastRowBytes = 8;
    private const string CountWord = "Frequencies";
    private const string FrequencyWord = "Frequency";

    public static List<FarField> Read(string path)
    {
        using var lines = new LineReader(path, "#", "//");
        double[] thetasDeg = ReadRange(lines, "θ", 1), phisDeg = ReadRange(lines, "φ", thetasDeg.Length);
        int directions = thetasDeg.Length * phisDeg.Length;
        int count = 1;
        if (StartsWith(lines.Next("the first direction"), CountWord))
        {
            count = lines.Count(lines.Numbers(1, "the number of frequencies", CountWord.Length)[0], "frequencies", (double)LeastRowBytes * directions);
            lines.Next("the first frequency");
        }

        FileLimits.Check(path, (double)count * directions, FileLimits.ValuesInMemory, "samples");
        var fields = new List<FarField>();
        while (true)
        {
            double? frequencyHz = StartsWith(lines, FrequencyWord) ? lines.Numbers(1, "the frequency in hertz", FrequencyWord.Length)[0]
                : count > 1 ? throw lines.Error($"a line '{FrequencyWord} …' should stand here", "Check that the file is whole.")
                : null;
            if (fields.Exists(field => field.FrequencyHz == frequencyHz))
                throw lines.Error("this frequency is given twice", "Keep one port in a file.");
            fields.Add(new(path, frequencyHz, thetasDeg, phisDeg, ReadBlock(frequencyHz is null ? lines : lines.Next("the first direction"), directions)));
            if (fields.Count == count)
                return lines.Read() ? throw lines.Error("there are more rows than the header says", "Keep one port in a file.") : fields;
            lines.Next("the last frequency");
        }
    }

    private static bool StartsWith(LineReader lines, string word) => lines.Text.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    private static double[] ReadRange(LineReader lines, string angle, int otherCount)
    {
        ReadOnlySpan<double> range = lines.Next($"the range of {angle}").Numbers(3, $"the first {angle}, the last, and how many there are");
        FileLimits.Check(lines.Path, range[2] * otherCount, FileLimits.ValuesInMemory, "directions");
        return FarField.Spread(range[0], range[1], lines.Count(range[2], $"values of {angle}", (double)LeastRowBytes * otherCount));
    }

    private static Complex[] ReadBlock(LineReader lines, int directions)
    {
        var values = new Complex[2 * directions];
        for (int i = 0; i < directions; i++)
        {
            ReadOnlySpan<double> row = (i == 0 ? lines : lines.Next("the last direction")).Numbers(4, "the real and imaginary parts of Eθ and Eφ");
            (values[2 * i], values[2 * i + 1]) = (new(row[0], row[1]), new(row[2], row[3]));
        }

        return values;
    }
}
