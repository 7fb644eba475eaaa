using System.Globalization;

namespace DMimo.Formats.Text;

/// <summary>Lines with levels in dB, where a zero is written as −inf and its phase may be NaN.</summary>
internal static class LevelNumbers
{
    /// <summary>The line's numbers, finite or not. The caller knows where those that are not may stand.</summary>
    public static ReadOnlySpan<double> NumbersOrInfinities(this LineReader lines)
    {
        if (!lines.Text.AsSpan().ContainsAny("nN∞"))
            return lines.Numbers();
        string text = lines.Text.Replace('\u2212', '-').Replace(", ", " ", StringComparison.Ordinal);
        bool hasDecimalCommas = !text.Contains('.', StringComparison.Ordinal) && text.AsSpan().ContainsAny(" \t;");
        string[] words = text.Replace(',', hasDecimalCommas ? '.' : ' ')
            .Split([' ', '\t', ';', '\u00a0'], StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => Parse(word)
            ?? throw lines.Error($"{Spelling.Quote(word)} is not a finite number", "Write it like 1.5 or 2e-9."));
    }

    // Microsoft's C library writes -1.#INF, -1.#IND, 1.#QNAN and -nan(ind).
    private static double? Parse(string word)
    {
        string plain = word.ToUpperInvariant().TrimStart('+', '-').Replace("1.#", "", StringComparison.Ordinal).TrimEnd('0');
        return plain is "INF" or "INFINITY" or "∞" ? (word[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : plain is "NAN" or "NAN(IND)" or "IND" or "QNAN" ? double.NaN
            : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : null;
    }
}
