using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DMimo.Formats.Text;

namespace DMimo.Plugins.BleCte;

/// <summary>One packet as one locator logged it.</summary>
internal sealed record IqReport(int Channel, double? RssiDbm, ushort Sequence, DateTimeOffset Date, Complex[] Samples);

/// <summary>One locator's log, read a report ahead. A log in order is streamed; any other is sorted in memory. What is no report is skipped and counted.</summary>
internal sealed class IqReportFile : IDisposable
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly StreamReader _text;
    private readonly int _leastSamples;
    private readonly bool _conjugate;
    private readonly IEnumerator<IqReport> _reports;

    public IqReportFile(string path, int leastSamples, bool conjugate)
    {
        (Path, _leastSamples, _conjugate) = (path, leastSamples, conjugate);
        bool isInOrder = IsInOrder();
        _text = TextFile.Open(path);
        IEnumerable<IqReport> reports = Reports(_text, withSamples: true);
        _reports = (isInOrder ? reports : reports.Order(Comparer<IqReport>.Create((a, b) => a.Date == b.Date ? Lead(a, b) : a.Date.CompareTo(b.Date)))).GetEnumerator();
        Advance();
    }

    public string Path { get; }

    /// <summary>The report that is next, or null at the end.</summary>
    public IqReport? Next { get; private set; }

    public int BadLines { get; private set; }

    public (int Line, string Problem)? FirstBadLine { get; private set; }

    public double Progress => (double)_text.BaseStream.Position / Math.Max(1, _text.BaseStream.Length);

    public void Advance() => Next = _reports.MoveNext() ? _reports.Current : null;

    public void Dispose()
    {
        _reports.Dispose();
        _text.Dispose();
    }

    private static int Lead(IqReport report, IqReport other) => (short)(report.Sequence - other.Sequence);

    private static JsonElement Field(JsonElement report, string name) =>
        report.TryGetProperty(name, out JsonElement value) ? value : report.EnumerateObject().FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    // Tools that pass a log through a table turn 25 into 25.0 or "25".
    private static double? Number(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Number ? value.TryGetDouble(out double number) : double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        && double.IsFinite(number) ? number : null;

    // A clock may be set back, and a counter may restart; only both at once mean that the lines are out of order.
    private bool IsInOrder()
    {
        using StreamReader text = TextFile.Open(Path);
        IqReport? previous = null;
        foreach (IqReport report in Reports(text, withSamples: false))
        {
            if (report.Date < previous?.Date && Lead(report, previous) < 0)
                return false;
            previous = report;
        }

        return true;
    }

    private IEnumerable<IqReport> Reports(TextReader text, bool withSamples)
    {
        foreach ((int line, string json) in JsonObjects.Of(text))
        {
            if (Parse(json, withSamples, out string problem) is { } report)
                yield return report;
            else if (withSamples)
                (BadLines, FirstBadLine) = (BadLines + 1, FirstBadLine ?? (line, problem));
        }
    }

    private IqReport? Parse(string json, bool withSamples, out string problem)
    {
        problem = "it is not a JSON object with channel, sequence, date and samples";
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            JsonElement root = document.RootElement;
            (double? channel, double? sequence, string? dateText) = (Number(Field(root, "channel")), Number(Field(root, "sequence")), Field(root, "date").GetString());
            double[] parts = withSamples ? [.. Field(root, "samples").EnumerateArray().Select(part => Number(part) ?? throw new FormatException())] : [];
            if (withSamples && parts.Length / 2 < _leastSamples)
                problem = $"it has {parts.Length / 2} samples, and the profile needs {_leastSamples}";
            else if (channel is not (>= 0 and <= 39) || !double.IsInteger(channel.Value))
                problem = "its channel is not from 0 to 39";
            else if (!Dates.TryParse(dateText, out DateTimeOffset date))
                problem = "its date is not like 2024-07-18 20:22:33.840, with the year first";
            else if (sequence is not null)
                return new((int)channel, Number(Field(root, "rssi")) is { } rssiDbm ? Math.Clamp(rssiDbm, -150, 50) : null, (ushort)(long)sequence, date, Pairs(parts));
            return null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    private Complex[] Pairs(double[] parts) => [.. Enumerable.Range(0, parts.Length / 2).Select(i => new Complex(parts[2 * i], _conjugate ? -parts[2 * i + 1] : parts[2 * i + 1]))];
}
