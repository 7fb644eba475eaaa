using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DMimo.Host;

/// <summary>Turns YAML into <see cref="Node"/>s that remember their lines.</summary>
internal sealed class YamlReader
{
    public const int MostCharacters = 16 << 20;

    private const int MostDepth = 32;
    private const int MostNodes = 2_000_000;

    private readonly Parser _parser;
    private readonly Func<long, string> _placeOfLine;
    private readonly string _folder;
    private readonly Dictionary<AnchorName, (Node Node, long Size, int Height)> _anchors = [];
    private long _size;
    private int _deepest;

    private YamlReader(string text, Func<long, string> placeOfLine, string folder) => (_parser, _placeOfLine, _folder) = (new(new StringReader(text)), placeOfLine, folder);

    public static Node Parse(string text, Func<long, string> placeOfLine, string folder)
    {
        var reader = new YamlReader(Plain(text), placeOfLine, folder);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            throw new InputException(placeOfLine(error.Start.Line), $"this is not valid YAML ({error.Message.TrimEnd('.')})", error.Message.Contains("escape", StringComparison.Ordinal) || error.Message.Contains("hexadecimal", StringComparison.Ordinal)
                ? "Put a path with backslashes in single quotation marks, or write it with forward slashes."
                : "Check the indentation, that brackets and quotation marks are closed, and that a name with {…} in it is quoted.");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new InputException(placeOfLine(reader._parser.Current?.End.Line ?? 1), "this is not valid YAML", "Check that brackets and quotation marks are closed.");
        }
    }

    // Text that was pasted from a page, or indented with the tab key, means what it looks like.
    private static string Plain(string text) => string.Join('\n', text.TrimEnd('\u001a').Replace('\u00a0', ' ').Split(["\r\n", "\r", "\n"], StringSplitOptions.None).Select(line =>
    {
        int indent = line.Length - line.AsSpan().TrimStart(" \t").Length;
        return line.StartsWith("```", StringComparison.Ordinal) ? "" : line[..indent].Replace("\t", "    ", StringComparison.Ordinal) + line[indent..];
    }));

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
            return new Scalar(_placeOfLine(1), _folder, null);
        Node root = Read(0);
        _parser.Consume<DocumentEnd>();
        if (_parser.TryConsume<DocumentStart>(out DocumentStart? next) && Read(0) is not Scalar { Text: null })
            throw new InputException(_placeOfLine(next.Start.Line), "a second YAML document starts here", "Keep one profile in a file.");
        return root;
    }

    private Node Read(int depth)
    {
        ParsingEvent start = _parser.Consume<ParsingEvent>();
        string place = _placeOfLine(start.Start.Line);
        (long sizeBefore, int deepestBefore) = (_size++, _deepest);
        _deepest = depth;
        CheckLimits(place);
        Node node = start switch
        {
            YamlDotNet.Core.Events.Scalar scalar => new Scalar(place, _folder, scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null" or "Null" or "NULL" ? null : scalar.Value),
            SequenceStart => ReadSequence(place, depth),
            MappingStart => ReadMapping(place, depth),
            AnchorAlias alias => Expand(alias, place, depth),
            _ => throw new YamlException(start.Start, start.End, "Expected a value"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor] = (node, _size - sizeBefore, _deepest - depth);
        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private void CheckLimits(string place)
    {
        if (_deepest > MostDepth || _size > MostNodes)
            throw new InputException(place, $"the profile is nested more than {MostDepth} deep or has more than {MostNodes} values, aliases counted", "Simplify it.");
    }

    private Node Expand(AnchorAlias alias, string place, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out (Node Node, long Size, int Height) anchor))
            throw new InputException(place, $"no anchor &{alias.Value} comes before this alias", "Define it first.");
        (_size, _deepest) = (_size + anchor.Size, depth + anchor.Height);
        CheckLimits(place);
        return anchor.Node;
    }

    private Sequence ReadSequence(string place, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(Read(depth + 1));
        return new(place, _folder, items);
    }

    private Mapping ReadMapping(string place, int depth)
    {
        var entries = new OrderedDictionary<string, Entry>(StringComparer.OrdinalIgnoreCase);
        var merged = new List<Entry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            (Node name, Node value) = (Read(depth + 1), Read(depth + 1));
            if (name is not Scalar { Text: { } key })
                throw new InputException(name.Place, "a key is missing or is not a plain word", "Write it as key: value.");
            if (key == "<<" && value is Mapping or Sequence)
                merged.AddRange((value is Sequence list ? list.Items : [value]).OfType<Mapping>().SelectMany(source => source.Entries));
            else if (!entries.TryAdd(key, new(key, name.Place, value)))
                throw new InputException(name.Place, $"the key '{key}' is given twice", "Remove one.");
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new(place, _folder, [.. entries.Values]);
    }
}
