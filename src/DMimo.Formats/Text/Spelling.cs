namespace DMimo.Formats.Text;

internal static class Spelling
{
    /// <summary>The known word nearest to a mistyped one, or null if there is none at all.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) => known.MinBy(word => Distance(typed, word) - 0.5 * SharedStart(typed, word));

    /// <summary>"Did you mean …?", followed by all choices.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known, string noun)
    {
        const int MostListed = 24;
        string list = string.Join(", ", known.Take(MostListed)) + (known.Count > MostListed ? ", …" : "");
        return Nearest(typed, known) is { } nearest ? $"Did you mean '{nearest}'? The {noun} are: {list}." : $"There are no {noun} here.";
    }

    /// <summary>A user's text, cut to a length that fits in a message and kept on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 60 ? "…" : "")}'";

    private static int SharedStart(string a, string b) => a.AsSpan().CommonPrefixLength(b);

    // Levenshtein's, blind to case.
    private static int Distance(string a, string b)
    {
        int[] costs = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a.Take(200))
        {
            int diagonal = costs[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
