namespace DMimo.Formats.Text;

/// <summary>A user's words in a message.</summary>
public static class Spelling
{
    // Shorter words turn up inside others by chance.
    private const int ShortestStem = 3;

    /// <summary>The known word that a mistyped one may stand for, or null if none is like it.</summary>
    internal static string? Nearest(string typed, IEnumerable<string> known) =>
        known.Where(word => IsLike(typed, word)).MinBy(word => Distance(typed, word) - 0.5 * SharedStart(typed, word));

    /// <summary>All choices, after "Did you mean …?" if one of them is like the typed word.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known, string noun)
    {
        const int MostListed = 24;
        string list = string.Join(", ", known.Take(MostListed)) + (known.Count > MostListed ? ", …" : "");
        string guess = Nearest(typed, known) is { } nearest ? $"Did you mean '{nearest}'? " : "";
        return known.Count > 0 ? $"{guess}The {noun} are: {list}." : $"There are no {noun} here.";
    }

    /// <summary>A user's text, cut to a length that fits in a message and kept on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 60 ? "…" : "")}'";

    private static int SharedStart(string a, string b) => a.AsSpan().CommonPrefixLength(b);

    // A slip in at most every third letter, a shortened or lengthened form, or the same quantity in another unit.
    private static bool IsLike(string typed, string word)
    {
        static string[] Parts(string text) => text.Split(['_', '-', ' ', '.'], StringSplitOptions.RemoveEmptyEntries);
        static bool IsSlip(string a, string b) => 3 * Distance(a, b) <= Math.Max(a.Length, b.Length);
        static bool Starts(string whole, string stem) => stem.Length >= ShortestStem && whole.StartsWith(stem, StringComparison.OrdinalIgnoreCase);

        if (IsSlip(typed, word) || Starts(word, typed) || Starts(typed, word))
            return true;
        return Parts(typed) is [{ Length: >= ShortestStem } first, ..] && Parts(word).Any(part => IsSlip(first, part));
    }

    // Levenshtein's, blind to case, with two swapped letters as one slip.
    private static int Distance(string a, string b)
    {
        (a, b) = (a[..Math.Min(a.Length, 200)].ToLowerInvariant(), b[..Math.Min(b.Length, 200)].ToLowerInvariant());
        int[,] costs = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    costs[i, j] = i + j;
                    continue;
                }

                int replaced = costs[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                costs[i, j] = Math.Min(replaced, Math.Min(costs[i - 1, j], costs[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    costs[i, j] = Math.Min(costs[i, j], costs[i - 2, j - 2] + 1);
            }
        }

        return costs[a.Length, b.Length];
    }
}
