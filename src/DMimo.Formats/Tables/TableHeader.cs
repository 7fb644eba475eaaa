using System.Text;
using DMimo.Formats.Text;

namespace DMimo.Formats.Tables;

/// <summary>The line of a table that names its columns, and the separator that it uses. A space stands for any run of blanks.</summary>
internal sealed record TableHeader(int Line, char Separator, string[] Names)
{
    private const int MostLinesAbove = 100;

    /// <summary>Reads up to and including the first line that has all the required columns, in any unit.</summary>
    public static TableHeader Find(TextReader text, string path, IReadOnlyList<string> required)
    {
        TableHeader? best = null;
        var buffer = new StringBuilder();
        int Matches(TableHeader? header) => header is null ? -1 : 1000 * required.Count(header.Has) + (header.Separator == ' ' ? 0 : Math.Min(header.Names.Length, 999));
        for (int line = 1; line <= MostLinesAbove && TextFile.ReadLine(text, buffer, path) is { } content; line++)
        {
            foreach (char separator in string.IsNullOrWhiteSpace(content) ? "" : ",;\t| ")
            {
                var header = new TableHeader(line, separator, [.. Split(content, separator).Select(Normalise)]);
                if (required.All(header.Has))
                    return header;
                best = Matches(header) > Matches(best) ? header : best;
            }
        }

        string cure = $"The header needs the columns {string.Join(",", required)}.";
        throw best?.Missing(path, required.First(name => !best.Has(name)), cure) ?? new InputException(path, "the file is empty", cure);
    }

    /// <summary>"Delay (ns)" is delay_ns. NumPy and MATLAB put a comment mark before a header.</summary>
    public static string Normalise(string cell) => string.Join('_', cell.ToLowerInvariant().Replace("°", " deg", StringComparison.Ordinal).Replace('µ', 'u').Replace('μ', 'u')
        .Split([' ', '\u00a0', '\t', '_', '-', '(', ')', '[', ']', '/', '#', '%', '"', '\'', '\uFEFF', '\u200b'], StringSplitOptions.RemoveEmptyEntries));

    public InputException Missing(string path, string name, string cure) =>
        new($"{path}, line {Line}", $"there is no column '{name}' among {Spelling.Quote(string.Join(",", Names))}", cure);

    private static List<string> Split(string line, char separator)
    {
        if (separator == ' ')
            return WithUnits(line.TrimStart('#', '%', ' ').Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        var cells = new List<string>();
        (int start, bool isQuoted) = (0, false);
        for (int i = 0; i < line.Length; i++)
        {
            isQuoted ^= line[i] == '"';
            if (line[i] == separator && !isQuoted)
            {
                cells.Add(line[start..i]);
                start = i + 1;
            }
        }

        return [.. cells, line[start..]];
    }

    // Between blanks, "time [ms]" is still one column.
    private static List<string> WithUnits(string[] words)
    {
        var cells = new List<string>();
        foreach (string word in words)
        {
            if (cells.Count > 0 && word is ['[', .., ']'] or ['(', .., ')'])
                cells[^1] += word;
            else
                cells.Add(word);
        }

        return cells;
    }

    private bool Has(string name) => Units.Find(name, Names.Contains) is not null;
}
