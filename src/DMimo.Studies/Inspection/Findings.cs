using System.Globalization;
using System.Text.RegularExpressions;

namespace DMimo.Studies.Inspection;

/// <summary>What a file holds, the profile lines that would read it, and what it leaves open. As text it is YAML.</summary>
internal sealed partial class Findings(string kind)
{
    /// <summary>Stands in a profile line for what only the user knows. No setting accepts it.</summary>
    public const string Unknown = "\"?\"";

    public string Kind => kind;

    public List<string> Facts { get; } = [];

    public List<string> Profile { get; } = [];

    public List<string> Doubts { get; } = [];

    public static string Number(double value) => value.ToString("G12", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Such as "1 port" or "2 ports".</summary>
    public static string Counted(long count, string noun) => $"{count} {(count == 1 ? noun : noun.EndsWith('y') ? noun[..^1] + "ies" : noun + "s")}";

    public static string Range(IEnumerable<double> values) => FormattableString.Invariant($"{values.Min():G6} to {values.Max():G6}");

    /// <summary>Text as a YAML value.</summary>
    public static string Quoted(string text) => PlainWord().IsMatch(text) ? text : $"'{OneLine(text).Replace("'", "''", StringComparison.Ordinal)}'";

    public IEnumerable<string> Lines(string path)
    {
        IEnumerable<string> open = Doubts.Count > 0 ? Doubts.Select(doubt => $"  {doubt}").Prepend("The file does not say:") : [];
        return Facts.Select(fact => $"  {fact}").Prepend($"{path}: {kind}").Concat(open).Select(line => $"# {OneLine(line)}".TrimEnd()).Concat(Profile);
    }

    private static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? '?' : letter));

    [GeneratedRegex(@"^(?!null\z)[\w./][\w./-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex PlainWord();
}

/// <summary>What a profile knows that helps to tell axes apart.</summary>
internal sealed record SiteHints(int? Channels = null, int? Ports = null, double? CarrierHz = null);
