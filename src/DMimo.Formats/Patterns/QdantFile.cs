using System.Xml;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>QuaDRiGa's array antenna exchange format. Arrays at different centre frequencies are one wideband array.</summary>
internal static class QdantFile
{
    public static FarField[] Read(string path, PatternOptions options)
    {
        string? id = options.Id;
        List<QdantArray> all = ReadArrays(path);
        QdantArray[] chosen = [.. all.Where(array => id is null || array.Id == id)];
        if (all.Count == 0)
            throw new InputException(path, "there is no qdant/arrayant element", "Name a file that QuaDRiGa wrote.");
        if (chosen.Length == 0)
            throw new InputException(path, $"no arrayant has the id {Spelling.Quote(id)}", Spelling.Suggest(id!, [.. all.Select(array => array.Id)], "ids"));
        if (chosen.DistinctBy(array => array.FrequencyHz).Count() < chosen.Length)
            throw new InputException(path, $"there are several arrays for one frequency, among the ids {Spelling.Quote(string.Join(", ", chosen.Select(array => array.Id)))}", "Choose one by adding id: to the array's section.");
        if (chosen.Length > 1 && chosen.FirstOrDefault(array => array.IsInWavelengths) is { } unscaled)
        {
            throw new InputException(
                path,
                $"the array {Spelling.Quote(unscaled.Id)} has no frequency, so it makes no wideband array with the others",
                "Choose one by adding id: to the array's section.");
        }

        FileLimits.Check(path, chosen.Sum(array => array.Samples), FileLimits.ValuesInMemory, "samples");
        FileLimits.CheckExpansion(path, new FileInfo(path).Length, 32 * chosen.Sum(array => array.Samples));
        return [.. chosen.Select(array => array.ToField(options))];
    }

    // Streamed, and without document types, so that neither entities nor nesting can grow.
    private static List<QdantArray> ReadArrays(string path)
    {
        using StreamReader text = TextFile.Open(path);
        var arrays = new List<(string Id, Dictionary<(string, string), string> Texts)>();
        try
        {
            while (text.Peek() is ' ' or '\t' or '\r' or '\n')
                text.Read();
            using var xml = XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Prohibit, IgnoreComments = true });
            (string Tag, string Element)? key = null;
            for (bool isInArray = false; xml.Read();)
            {
                FileLimits.Check(path, xml.Depth, FileLimits.Nesting, "levels of XML");
                if (xml is { NodeType: XmlNodeType.Element, Depth: 1 } && (isInArray = xml.LocalName.Equals("arrayant", StringComparison.OrdinalIgnoreCase)))
                    arrays.Add((xml.GetAttribute("id") ?? "1", []));
                if (xml.NodeType == XmlNodeType.Element)
                    key = isInArray && xml.Depth == 2 ? (QdantArray.TagOf(xml.LocalName), xml.GetAttribute("el")?.Trim() ?? "1") : null;
                else if (xml is { NodeType: XmlNodeType.Text or XmlNodeType.CDATA, Depth: 3 } && key is { } block && !arrays[^1].Texts.TryAdd(block, xml.Value))
                    throw new InputException($"{path}, line {((IXmlLineInfo)xml).LineNumber}", $"{Spelling.Quote(block.Tag)} is given twice for one element", "Number the elements with el=\"1\", el=\"2\" and so on.");
                FileLimits.Check(path, arrays.Count, FileLimits.Variables, "or more arrays");
            }
        }
        catch (XmlException error)
        {
            throw new InputException($"{path}, line {Math.Max(1, error.LineNumber)}", $"this is not plain, whole XML ({Spelling.Quote(error.Message)})", "Export or copy it again.");
        }

        return [.. arrays.Select(array => new QdantArray(path, array.Id, array.Texts))];
    }
}
