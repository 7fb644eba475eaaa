using System.Text.RegularExpressions;

namespace DMimo.Formats.Text;

/// <summary>Thousands separators, as a spreadsheet saves 5,600,000,000 or 1 234,5.</summary>
internal static partial class DigitGroups
{
    /// <summary>The number without them, and the decimal mark that it shows or implies. The only mark in 1,234 is taken as a decimal one.</summary>
    public static (string Number, char? DecimalMark) Remove(string number)
    {
        char? MarkIn(string text) => text.Contains(',') ? ',' : text.Contains('.') ? '.' : null;
        string separator = Grouped().Match(number).Groups["separator"].Value;
        if (separator.Length == 0 || (separator is "," or "." && number.Count(letter => letter is ',' or '.') == 1))
            return (number, MarkIn(number));
        string plain = number.Replace(separator, "", StringComparison.Ordinal);
        return (plain, separator switch { "," => '.', "." => ',', _ => MarkIn(plain) });
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<separator>[,. '\u00a0\u202f\u2019])[0-9]{3}(\k<separator>[0-9]{3})*((?!\k<separator>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
