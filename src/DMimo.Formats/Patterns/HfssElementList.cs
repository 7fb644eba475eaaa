using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>
/// The list that HFSS writes with an array's element patterns, as text (eep.txt) or as XML. The phases of each .ffd file
/// refer to the element's own position, which only the list gives.
/// </summary>
/// <param name="Origin">The list's file.</param>
/// <param name="Elements">Each element's file as a full path, and its position.</param>
internal sealed partial record HfssElementList(string Origin, IReadOnlyList<(string File, Vec3 PositionM)> Elements)
{
    private const string Extension = ".ffd";
    private const int HeadCharacters = 1 << 14;
    private const string ExportCure = "Export the element patterns again.";

    private static readonly EnumerationOptions Lenient = new() { MatchCasing = MatchCasing.CaseInsensitive };

    /// <summary>Null if the file is of another kind.</summary>
    public static HfssElementList? TryRead(string path)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is not (".TXT" or ".XML"))
            return null;
        using StreamReader text = TextFile.Open(path);
        char[] block = new char[HeadCharacters];
        string head = new(block, 0, text.ReadBlock(block));
        if (extension == ".XML")
            return head.Contains("<ElementPatterns", StringComparison.Ordinal) ? Checked(path, ReadXml(path)) : null;

        // The heading differs between versions, so the list is known by its name, or by a row that names a pattern.
        bool isList = IsNamedAsList(path) || Row().Matches(head).Any(row => File.Exists(Beside(path, row.Groups["file"].Value)));
        return isList ? Checked(path, ReadText(path)) : null;
    }

    /// <summary>The lists that may name the patterns of a folder: those in it, and XML one folder up.</summary>
    public static HfssElementList[] Near(string folder)
    {
        IEnumerable<string> Files(string? place, string name) =>
            place is null ? [] : Directory.EnumerateFiles(place, name, Lenient).Order(StringComparer.Ordinal);
        string[] paths = [.. Files(folder, "*.txt"), .. Files(folder, "*.xml"), .. Files(Path.GetDirectoryName(folder), "*.xml")];
        return [.. paths.Where(IsWorthReading).Select(TryRead).OfType<HfssElementList>()];
    }

    public static bool IsPattern(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if the list does not name the file. If it is not where the list says, its name alone counts.</summary>
    public Vec3? PositionOf(string pattern)
    {
        static string Name(string path) => Path.GetFileName(path).ToUpperInvariant();
        string full = Path.GetFullPath(pattern), name = Name(full);
        return Elements.Where(element => element.File == full || (Name(element.File) == name && !File.Exists(element.File)))
            .Select(element => (Vec3?)element.PositionM).FirstOrDefault();
    }

    private static bool IsNamedAsList(string path) => Path.GetFileName(path).Equals("eep.txt", StringComparison.OrdinalIgnoreCase);

    // A stranger's file in the same folder must not stop the patterns from being read. A list that is empty or locked must.
    private static bool IsWorthReading(string path)
    {
        if (IsNamedAsList(path))
            return true;
        try
        {
            if (new FileInfo(path).Length == 0)
                return false;
            InputFile.Open(path).Dispose();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static HfssElementList Checked(string path, IEnumerable<(string Name, Vec3 PositionM)> rows)
    {
        (string File, Vec3)[] elements =
            [.. rows.Take(FileLimits.Ports + 1).Select(row => (Located(Beside(path, row.Name)), row.PositionM))];
        FileLimits.Check(path, elements.Length, FileLimits.Ports, "or more elements");
        return elements.Length > 0 ? new(path, elements) : throw new InputException(path, "the list has no element", ExportCure);
    }

    // HFSS may put the patterns in a folder below the list, which names only the files.
    private static string Located(string file)
    {
        if (File.Exists(file))
            return file;
        string[] below = [.. Directory.EnumerateDirectories(Path.GetDirectoryName(file)!, "*", Lenient)
            .Select(folder => Path.Combine(folder, Path.GetFileName(file))).Where(File.Exists)];
        return below is [var only] ? only : file;
    }

    private static string Beside(string list, string name)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(list))!;
        string file = name.Replace('\\', '/').Replace('\0', '?') + (IsPattern(name) ? "" : Extension);
        string given = Path.GetFullPath(file, folder);
        return File.Exists(given) ? given : Path.Combine(folder, Path.GetFileName(file));
    }

    private static IEnumerable<(string, Vec3)> ReadText(string path)
    {
        using var lines = new LineReader(path);
        for (bool isFirst = true; lines.Read(); isFirst = false)
        {
            if (Row().Match(lines.Text) is { Success: true } row)
                yield return (row.Groups["file"].Value, Vector(lines.Numbers(3, "x, y and z in metres", row.Groups["x"].Index)));
            else if (!isFirst)
                throw lines.Error("this is not a port, a file, and x, y and z in metres", ExportCure);
        }
    }

    private static List<(string, Vec3)> ReadXml(string path)
    {
        var rows = new List<(string, Vec3)>();
        using StreamReader text = TextFile.Open(path);
        try
        {
            using var xml = XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Prohibit });
            xml.ReadToFollowing("ElementPatterns");
            using XmlReader patterns = xml.ReadSubtree();
            (string Tag, string? Name, string? Place) source = ("", null, null);
            while (patterns.Read())
            {
                FileLimits.Check(path, patterns.Depth, FileLimits.Nesting, "levels of XML");
                if (patterns.NodeType == XmlNodeType.Element)
                    source.Tag = patterns.LocalName;
                else if (patterns.NodeType == XmlNodeType.Text && source.Tag == "Filename")
                    source.Name = patterns.Value.Trim();
                else if (patterns.NodeType == XmlNodeType.Text && source.Tag == "ReferenceLocation")
                    source.Place = patterns.Value;
                if (patterns is not { NodeType: XmlNodeType.EndElement, LocalName: "Source" })
                    continue;
                double[] xyz = [.. (source.Place ?? "").Split(',').Select(Number)];
                if (source.Name is null || xyz.Length != 3 || !xyz.All(double.IsFinite))
                {
                    string problem = $"source {rows.Count + 1} lacks a Filename, or x,y,z as its ReferenceLocation";
                    throw new InputException(path, problem, ExportCure);
                }

                rows.Add((source.Name, Vector(xyz)));
                source = ("", null, null);
            }
        }
        catch (Exception error) when (error is XmlException or InvalidOperationException)
        {
            throw new InputException(path, $"this is not plain, whole XML ({Spelling.Quote(error.Message)})", ExportCure);
        }

        return rows;
    }

    private static double Number(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static Vec3 Vector(ReadOnlySpan<double> xyz) => new(xyz[0], xyz[1], xyz[2]);

    [GeneratedRegex(@"^[ \t]*\S+[ \t]+(?<file>\S+)[ \t]+(?<x>[-+.0-9]\S*)([ \t]+[-+.0-9]\S*){2}[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Row();
}
