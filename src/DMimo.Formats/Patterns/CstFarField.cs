using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>CST's far-field source file (.ffs 3.0) of one port. Its comments differ between writers, so it is read by position.</summary>
internal static class CstFarField
{
    private const int LeastRowBytes = 12;

    public static FarField[] Read(string path)
    {
        using var lines = new LineReader(path, "//");
        double One(string meaning) => lines.Next(meaning).Numbers(1, meaning)[0];
        string Vector(string meaning) => lines.Next(meaning).Numbers(3, meaning) is [var x, var y, var z] ? new Vec3(x + 0.0, y + 0.0, z + 0.0).ToString() : "";

        if (One("the version") != 3)
            throw lines.Error($"this is version {Spelling.Quote(lines.Text)} of the format, and only 3.0 is read", "Export it again as a far-field source.");
        if (!lines.Next("the data type").Text.Equals("Farfield", StringComparison.OrdinalIgnoreCase))
            throw lines.Error($"the data type is {Spelling.Quote(lines.Text)}, not Farfield", "Export the field on a grid of angles, not as multipoles.");
        int count = lines.Count(One("the number of frequencies"), "frequencies", LeastRowBytes);
        string frame = Vector("the position") + Vector("the z axis") + Vector("the x axis");
        var frequenciesHz = new List<double>();
        while (frequenciesHz.Count < count)
        {
            _ = (One("the radiated power"), One("the accepted power"), One("the stimulated power"));
            frequenciesHz.Add(One("the frequency"));
        }

        FarField[] fields = [.. frequenciesHz.Select(frequencyHz => ReadBlock(lines, frequencyHz) with { Frame = frame })];
        return lines.Read() ? throw lines.Error("there are more rows than the header says", "Keep one port in a file.") : fields;
    }

    private static FarField ReadBlock(LineReader lines, double frequencyHz)
    {
        ReadOnlySpan<double> counts = lines.Next("the numbers of angles").Numbers(2, "the numbers of φ and of θ samples");
        int rows = lines.Count(lines.Count(counts[0], "azimuths", LeastRowBytes) * counts[1], "directions", LeastRowBytes);
        FileLimits.Check(lines.Path, rows, FileLimits.ValuesInMemory, "samples");
        var samples = new List<PatternSample>();
        while (samples.Count < rows)
        {
            ReadOnlySpan<double> row = lines.Next("the last direction").Numbers(6, "φ, θ, and the real and imaginary parts of Eθ and Eφ");
            samples.Add(new(0, frequencyHz, row[1], row[0], new(row[2], row[3]), new(row[4], row[5]), lines.Line));
        }

        return PatternSamples.ToFields(samples, lines.Path)[0];
    }
}
