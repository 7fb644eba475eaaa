using System.Text;
using DMimo.Formats;

namespace DMimo.Plugins.BleCte;

/// <summary>Cuts a log into its JSON objects, whether they stand one to a line or in an array. A damaged one does not spoil the next line.</summary>
internal static class JsonObjects
{
    /// <summary>Each object, and each line of other text, with the line on which it starts.</summary>
    public static IEnumerable<(int Line, string Text)> Of(TextReader text)
    {
        var part = new StringBuilder();
        (int line, int firstLine, int depth, bool isQuoted) = (1, 1, 0, false);
        for (int previous = '\n', next; (next = text.Read()) >= 0; previous = next)
        {
            bool isBreak = next is '\n' or '\r', startsObject = next == '{' && (depth == 0 || previous is '\n' or '\r');
            if (part.Length > 0 && (startsObject || (isBreak && depth == 0)))
                yield return Take();
            if (part.Length == 0)
                (firstLine, depth) = (line, 0);
            if (isBreak)
                (line, isQuoted) = (previous == '\r' && next == '\n' ? line : line + 1, false);
            if (part.Length == 0 && (char.IsWhiteSpace((char)next) || next is '[' or ']' or ',' or '\uFEFF' or '\u001a'))
                continue;
            if (part.Length < FileLimits.LineCharacters)
                part.Append((char)next);
            isQuoted ^= next == '"' && previous != '\\' && depth > 0;
            if (!isQuoted && next == '{')
                depth++;
            if (!isQuoted && next == '}' && depth > 0 && --depth == 0)
                yield return Take();
        }

        if (part.Length > 0)
            yield return Take();

        (int, string) Take()
        {
            string taken = part.ToString();
            part.Clear();
            return (firstLine, taken);
        }
    }
}
