namespace DMimo.Distributed;

/// <summary>
/// A warning as the one text that a note holds: a line for people, one with the code, and one for each AP. Release 0.1.0 sends
/// only the first, and shows the others as more words.
/// </summary>
internal static class NoteText
{
    public static string Of(RunWarning warning)
    {
        string[] lines = [warning.Text, warning.Code, .. warning.Aps.Select(ap => ap.Id)];
        return string.Join('\n', lines.Select(WireReader.Printable));
    }

    public static RunWarning Parse(string text, IReadOnlyDictionary<string, AccessPoint> aps) =>
        text.Split('\n') is [var first, var code, .. var ids] && RunWarning.IsCode(code)
            ? new(code, WireReader.Printable(first), ids.Select(aps.GetValueOrDefault).OfType<AccessPoint>())
            : new(RunWarning.Uncoded, WireReader.Printable(text));
}
