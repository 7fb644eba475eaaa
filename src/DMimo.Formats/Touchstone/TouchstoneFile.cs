using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Formats.Text;

namespace DMimo.Formats.Touchstone;

/// <summary>Touchstone files of versions 1 and 2, as vector network analysers save their sweeps.</summary>
public static class TouchstoneFile
{
    private const int NoiseNumbers = 5;

    internal static bool HasItsExtension(string path) => TouchstoneHeader.PortsInName(path) is not null || path.EndsWith(".ts", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a whole file.</summary>
    /// <exception cref="InputException">It is missing, cut short or of another kind.</exception>
    public static Sweep Read(string path)
    {
        using var lines = new LineReader(path, "!");
        var header = new TouchstoneHeader(lines);
        var matrices = new SortedDictionary<double, Complex[]>();
        var numbers = new List<double>();
        int expected = 1 + 2 * header.PairCount;
        for (bool hasLine = true; hasLine && lines.Text[0] != '['; hasLine = lines.Read())
        {
            ReadOnlySpan<double> line = lines.Text[0] == '#' ? [] : lines.NumbersOrInfinities();

            // A two-port's noise parameters follow its data without a keyword, and start again from a low frequency.
            if (header.PortCount == 2 && numbers.Count == 0 && line.Length == NoiseNumbers && matrices.Count > 0 && line[0] * header.UnitHz <= matrices.Keys.Last())
                break;
            foreach (double number in line)
                numbers.Add(Checked(number, numbers, header, lines));
            if (numbers.Count > expected)
                throw lines.Error($"a frequency has {numbers.Count} numbers, but {header.PortCount} ports need {expected}", "Check that the file is whole, and that its name has the right number of ports.");
            if (numbers.Count < expected)
                continue;
            double frequencyHz = Math.Round(numbers[0] * header.UnitHz, 3);
            if (!double.IsFinite(frequencyHz) || frequencyHz < 0 || !matrices.TryAdd(frequencyHz, header.MatrixOf(CollectionsMarshal.AsSpan(numbers)[1..])))
                throw lines.Error("this frequency is impossible or is given twice", "Keep one sweep in a file, with enough digits to tell its frequencies apart.");
            FileLimits.Check(path, matrices.Count, FileLimits.Tones, "or more frequencies");
            numbers.Clear();
        }

        return numbers.Count > 0 || matrices.Count == 0 || matrices.Count != (header.FrequencyCount ?? matrices.Count)
            ? throw new InputException(path, $"the data end after {matrices.Count} whole frequencies{(header.FrequencyCount is { } count ? $", and the header promises {count}" : "")}", "The file is cut short; export or copy it again.")
            : new(path, header.PortCount, [.. matrices.Keys], [.. matrices.Values]);
    }

    // A trace that was not measured is zero, which in dB is −inf, and then its phase means nothing.
    private static double Checked(double number, List<double> before, TouchstoneHeader header, LineReader lines)
    {
        bool isLevel = header.IsInDb && before.Count % 2 == 1;
        return double.IsFinite(number) || (isLevel && double.IsNegativeInfinity(number)) ? number
            : before is [.., double.NegativeInfinity] ? 0
            : throw lines.Error(
                FormattableString.Invariant($"{number} is not a finite number"),
                "Write it like 1.5 or 2e-9. Only a level in dB may be -inf.");
    }
}
