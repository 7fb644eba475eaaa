using System.Globalization;
using System.Text.RegularExpressions;

namespace DMimo.Formats.Text;

/// <summary>Dates with a time of day, in the forms that can be read in only one way. Without a zone they are UTC.</summary>
public static partial class Dates
{
    private const string Cure = "Write it like 2024-07-18 20:22:33.840, with Z or +02:00 after it if it has a zone.";

    /// <summary>Whether text is meant as a date or a time of day, and not as a number.</summary>
    internal static bool LooksLike(ReadOnlySpan<char> text) => text.Contains(':') || text.Count('/') == 2 || text.Count('.') == 2 || text is [_, _, _, _, '-', _, _, '-', ..];

    internal static DateTimeOffset Parse(ReadOnlySpan<char> text, Func<string, string, InputException> error) =>
        TryParse(text, out DateTimeOffset date) ? date : throw error($"{Spelling.Quote(text)} {(Slashed().IsMatch(text.Trim()) ? "may have the day or the month first" : "is not a date with its year")}", Cure);

    /// <summary>False for text that is no date with its year, or whose day and month could be swapped.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DateTimeOffset date)
    {
        string plain = DecimalComma().Replace(text.Trim().ToString().Replace('\u00a0', ' ').Replace('\u202f', ' ').Replace(" UTC", "Z", StringComparison.Ordinal), ".");
        date = default;
        return !Slashed().IsMatch(plain) && Dotted().Replace(plain, "$3-$2-$1") is var ordered && FourDigits().IsMatch(ordered)
            && DateTimeOffset.TryParse(ordered, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out date);
    }

    [GeneratedRegex(@"(?<=:[0-9]{2}),(?=[0-9])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[0-9]{1,2}[/-][0-9]{1,2}[/-][0-9]{2}")]
    private static partial Regex Slashed();

    [GeneratedRegex(@"^([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})")]
    private static partial Regex Dotted();

    [GeneratedRegex(@"(?<![.:0-9])[0-9]{4}(?![0-9])")]
    private static partial Regex FourDigits();
}
