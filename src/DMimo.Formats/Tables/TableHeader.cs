using DMimo.Formats.Text;

namespace DMimo.Formats.Tables;

/// <summary>The line of a table that names its columns, and the separator that it uses.</summary>
internal sealed record TableHeader(int Line, char Separator, string[] Names)
{
    private const int MostLinesAbove = 100;
    private const int LongestLine = 1 << 16;

    /// <summary>Reads up to and including the first line that has all the required columns.</summary>
    public static TableHeader Find(TextReader text, string path, IReadOnlyList<string> required)
    {
        TableHeader? best = null;
        int Matches(TableHeader? header) => header is null ? -1 : 1000 * required.Count(header.Names.Contains) + Math.Min(header.Names.Length, 999);
        for (int line = 1; line <= MostLinesAbove && ReadLine(text) is { } content; line++)
        {
            foreach (char separator in string.IsNullOrWhiteSpace(content) ? "" : ",;\t|")
            {
                var header = new TableHeader(line, separator, [.. content.Split(separator).Select(Normalise)]);
                if (required.All(header.Names.Contains))
                    return header;
                best = Matches(header) > Matches(best) ? header : best;
            }
        }

        string cure = $"The header needs the columns {string.Join(",", required)}.";
        throw best is null
            ? new InputException(path, "the file is empty", cure)
            : new InputException($"{path}, line {best.Line}", $"there is no column '{required.First(name => !best.Names.Contains(name))}' among {Spelling.Quote(string.Join(",", best.Names))}", cure);
    }

    // NumPy and MATLAB put a comment mark before a header.
    private static string Normalise(string cell) => cell.Trim().TrimStart('#', '%', '\uFEFF').Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_');

    // Bounded, because a binary file may have no line break at all.
    private static string? ReadLine(TextReader text)
    {
        var line = new System.Text.StringBuilder();
        for (int next; line.Length < LongestLine && (next = text.Read()) >= 0; line.Append((char)next))
        {
            if (next == '\r' && text.Peek() == '\n')
                text.Read();
            if (next is '\r' or '\n')
                return line.ToString();
        }

        return line.Length > 0 ? line.ToString() : null;
    }
}
