using DMimo.Formats.Arrays;
using DMimo.Formats.Patterns;
using DMimo.Formats.SigMf;
using DMimo.Formats.Touchstone;
using DMimo.Sounding;

namespace DMimo.Studies.Inspection;

/// <summary>Tells what kind of file or folder a path is, and hands it to the inspection of that kind.</summary>
internal static class Inspector
{
    public static Findings Inspect(string path, SiteHints hints)
    {
        if (SigMfFile.Recognises(path))
            return RecordingInspection.OfSigMf(path);
        if (Directory.Exists(path))
            return RecordingInspection.OfFolder(path);
        using ArrayFile? arrays = ArrayFile.TryOpen(path);
        return arrays is not null ? OfArrays(arrays, hints)
            : TouchstoneFile.HasItsExtension(path) ? RecordingInspection.OfTouchstone(path)
            : Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".FFS" => PatternInspection.OfFile(path, "CST far field of one port"),
                ".FFD" => PatternInspection.OfHfssFile(path),
                ".QDANT" => PatternInspection.OfQdant(path),
                ".DAT" when OpenUcsFiles.Parse(Path.GetFileName(path)) is not null => RecordingInspection.OfFolder(Path.GetDirectoryName(Path.GetFullPath(path))!),
                _ when RecordingInspection.IsIqLog(path) => RecordingInspection.OfIqLog(),
                _ when HfssElementList.TryRead(path) is { } list => PatternInspection.OfElementList(list),
                _ when CstTable.Recognises(path) => PatternInspection.OfCstTable(path),
                _ => TableInspection.Of(path),
            };
    }

    private static Findings OfArrays(ArrayFile file, SiteHints hints)
    {
        const int MostListed = 200;
        var findings = new Findings(file.Format);
        IReadOnlyList<Variable> variables = file.List();
        int width = variables.Take(MostListed).Select(variable => variable.Name.Length).DefaultIfEmpty().Max();
        findings.Facts.AddRange(variables.Take(MostListed).Select(variable => $"{variable.Name.PadRight(width)}  {Describe(variable)}".TrimStart()));
        if (variables.Count > MostListed)
            findings.Facts.Add($"and {variables.Count - MostListed} more");
        NumericArray[] arrays = [.. variables.OfType<NumericArray>().Where(array => array.Count > 0)];
        if (!PatternInspection.TryArrays(file, arrays, findings))
            ChannelInspection.Add(arrays, hints, findings);
        return findings;
    }

    private static string Describe(Variable variable)
    {
        const int MostShown = 6, MostRead = 1 << 20;
        if (variable is not NumericArray array)
            return variable.Description;
        string text = $"{array.ShapeText} {array.Description}";
        if (array.Count is 0 or > MostRead)
            return text;
        try
        {
            ArrayBlock block = array.Read();
            string Value(int offset)
            {
                double[] parts = new double[2];
                block.Real.Gather<double>(offset, [0], parts);
                block.Imaginary?.Gather(offset, [0], parts.AsSpan(1));
                return array.IsComplex ? FormattableString.Invariant($"{parts[0]:G6}{(parts[1] < 0 ? '-' : '+')}{Math.Abs(parts[1]):G6}j") : Findings.Number(parts[0]);
            }

            int count = (int)array.Count;
            return $"{text}: {(count <= MostShown && array.IsVector ? string.Join(", ", Enumerable.Range(0, count).Select(Value)) : $"{Value(0)} … {Value(count - 1)}")}";
        }
        finally
        {
            array.Close();
        }
    }
}
