using System.Text.RegularExpressions;

namespace DMimo.Formats.Text;

/// <summary>A file that matches a pattern, with the text that stood for each of its placeholders.</summary>
/// <param name="Path">The file.</param>
/// <param name="Fields">The text by the placeholder's name, without its braces.</param>
public sealed record MatchedFile(string Path, IReadOnlyDictionary<string, string> Fields);

/// <summary>Paths with <c>*</c> and placeholders such as <c>{port}</c>, in the names of files and of folders.</summary>
public static partial class FilePattern
{
    /// <summary>Orders text so that port2 comes before port10.</summary>
    internal static IComparer<string> NaturalOrder { get; } = Comparer<string>.Create((a, b) => string.CompareOrdinal(Padded(a), Padded(b)));

    internal static bool IsPattern(string path) => Wildcard().IsMatch(path) && !Path.Exists(path);

    /// <summary>The files in natural order. <c>{ap}</c> matches any text; <c>{channel}</c>, <c>{port}</c> and <c>{step}</c> match digits.</summary>
    public static IReadOnlyList<MatchedFile> Match(string pattern)
    {
        string full = Path.GetFullPath(pattern), root = Path.GetPathRoot(full)!;
        string[] parts = full[root.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<MatchedFile> found = [new(root, new Dictionary<string, string>())];
        foreach (string part in parts)
            found = found.SelectMany(parent => Inside(parent, part));
        try
        {
            return [.. found.Where(file => File.Exists(file.Path)).OrderBy(file => file.Path, NaturalOrder)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(pattern, $"the folder cannot be read ({error.Message.TrimEnd('.')})", "Check its permissions.");
        }
    }

    private static IEnumerable<MatchedFile> Inside(MatchedFile parent, string part)
    {
        string literal = Path.Combine(parent.Path, part);
        if (!IsPattern(literal) || !Wildcard().IsMatch(part) || !Directory.Exists(parent.Path))
            return [parent with { Path = literal }];
        string expression = string.Concat(Wildcard().Split(part).Select((piece, index) => index % 2 == 0 ? Regex.Escape(piece) : piece switch
        {
            "*" => ".*?",
            "{ap}" => "(?<ap>.+?)",
            _ => $"(?<{piece[1..^1]}>[0-9]{{1,9}})",
        }));

        // Names that begin with a dot are what macOS and editors leave beside a file.
        var name = new Regex($"^(?!\\.){expression}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        return Directory.EnumerateFileSystemEntries(parent.Path).Select(path => (Path: path, Match: name.Match(Path.GetFileName(path)))).Where(entry => entry.Match.Success).Select(entry =>
            new MatchedFile(entry.Path, entry.Match.Groups.Values.Skip(1).Select(group => KeyValuePair.Create(group.Name, group.Value)).UnionBy(parent.Fields, field => field.Key).ToDictionary()));
    }

    private static string Padded(string text) => Digits().Replace(text, digits => digits.Value.PadLeft(20, '0'));

    [GeneratedRegex(@"(\*|\{(?:ap|channel|port|step)\})")]
    private static partial Regex Wildcard();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
