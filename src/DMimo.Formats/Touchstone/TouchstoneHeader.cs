using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using DMimo.Dsp;
using DMimo.Formats.Text;

namespace DMimo.Formats.Touchstone;

/// <summary>What comes before the data: the option line, and in version 2 the keywords. The defaults are the specification's.</summary>
internal sealed partial class TouchstoneHeader
{
    private const int MostPorts = 1024;

    private string _form = "MA";
    private readonly string _matrix = "FULL";
    private readonly bool _isByColumns = true;
    private bool _hasOptions;

    /// <summary>Reads up to the first line of data, which is then the current one.</summary>
    public TouchstoneHeader(LineReader lines)
    {
        int? ports = PortsInName(lines.Path);
        bool isVersion2 = false;
        while (lines.Next("any data").Text[0] is '#' or '[' || isVersion2)
        {
            if (lines.Text[0] == '#')
                ReadOptions(lines);
            int end = lines.Text.IndexOf(']', StringComparison.Ordinal) + 1;
            string value = lines.Text[end..].Trim().ToUpperInvariant();
            switch (lines.Text[..end].ToUpperInvariant())
            {
                case "[VERSION]": isVersion2 = true; break;
                case "[NETWORK DATA]": isVersion2 = false; break;
                case "[NUMBER OF PORTS]": ports = lines.Count(lines.Numbers(1, "the number of ports", end)[0], "ports", 4); break;
                case "[NUMBER OF FREQUENCIES]": FrequencyCount = lines.Count(lines.Numbers(1, "the number of frequencies", end)[0], "frequencies", 6); break;
                case "[TWO-PORT DATA ORDER]": _isByColumns = value is "21_12" or "12_21" ? value == "21_12" : throw lines.Error("the order is neither 12_21 nor 21_12", "Give one of those."); break;
                case "[MATRIX FORMAT]": _matrix = value is "FULL" or "LOWER" or "UPPER" ? value : throw lines.Error("the format is not Full, Lower or Upper", "Give one of those."); break;
                case "[MIXED-MODE ORDER]": throw lines.Error("the parameters are mixed-mode", "Export single-ended S-parameters.");
            }
        }

        PortCount = ports is >= 1 and int count ? count : throw new InputException(lines.Path, "the number of ports is not known", "End the file's name like .s2p, for two ports.");
        FileLimits.Check(lines.Path, PortCount, MostPorts, "ports");
        lines.Count(PairCount, "parameters at each frequency", 4);
    }

    public int PortCount { get; }

    public int? FrequencyCount { get; }

    public double UnitHz { get; private set; } = 1e9;

    public bool IsInDb => _form == "DB";

    /// <summary>The pairs of numbers after each frequency.</summary>
    public int PairCount => _matrix == "FULL" ? PortCount * PortCount : PortCount * (PortCount + 1) / 2;

    public static int? PortsInName(string path) => Extension().Match(path) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>S by rows. A full two-port alone lists it by columns, unless a keyword says otherwise.</summary>
    public Complex[] MatrixOf(ReadOnlySpan<double> pairs)
    {
        var matrix = new Complex[PortCount * PortCount];
        for (int row = 0, at = 0; row < PortCount; row++)
        {
            for (int column = _matrix == "UPPER" ? row : 0; column < (_matrix == "LOWER" ? row + 1 : PortCount); column++, at += 2)
            {
                Complex value = _form == "RI" ? new(pairs[at], pairs[at + 1]) : Complex.FromPolarCoordinates(_form == "DB" ? Decibels.ToAmplitude(pairs[at]) : pairs[at], double.DegreesToRadians(pairs[at + 1]));
                bool isFlipped = PortCount == 2 && _isByColumns;
                if (_matrix != "FULL" || isFlipped)
                    matrix[column * PortCount + row] = value;
                if (_matrix != "FULL" || !isFlipped)
                    matrix[row * PortCount + column] = value;
            }
        }

        return matrix;
    }

    [GeneratedRegex(@"\.s([0-9]{1,6})p$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    // R and its value, which is not needed: 50, 50+0j, (50+0j), (50 - 2j), or a list with one for each port.
    [GeneratedRegex(@"^(R|R?[-+.(\[0-9].*|[)\]]|[IJ][0-9.]*\)?|OHMS?)$")]
    private static partial Regex Impedance();

    // Only the first option line counts.
    private void ReadOptions(LineReader lines)
    {
        string[] words = _hasOptions ? [] : lines.Text[1..].ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        _hasOptions = true;
        foreach (string word in words.Where(word => word != "S" && !Impedance().IsMatch(word)))
        {
            if (Array.IndexOf(["HZ", "KHZ", "MHZ", "GHZ"], word) is >= 0 and int thousands)
                UnitHz = Math.Pow(1000, thousands);
            else if (word is "RI" or "MA" or "DB")
                _form = word;
            else
                throw lines.Error(word is "Y" or "Z" or "H" or "G" ? $"these are {word}-parameters" : $"{Spelling.Quote(word)} is no option", "Export S-parameters, with a line like # Hz S RI R 50.");
        }
    }
}
