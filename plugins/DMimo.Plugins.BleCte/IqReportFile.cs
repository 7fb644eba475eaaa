using DMimo.Formats.Text;

namespace DMimo.Plugins.BleCte;

/// <summary>One locator's log, read a report ahead. A log in order is streamed; any other is sorted in memory. What is no report is skipped and counted.</summary>
internal sealed class IqReportFile : IDisposable
{
    private const string NoDate = "it has no date, although other reports have (source.packet_interval_s times all by their sequence)";

    private readonly StreamReader _text;
    private readonly IqReportParser _parser;
    private readonly Dictionary<int, DateTimeOffset>? _datesByPlace;
    private readonly IEnumerator<IqReport> _reports;

    /// <summary>With a <paramref name="clock"/>, the reports' times come from their sequence and not from their dates.</summary>
    public IqReportFile(string path, IqReportParser parser, SequenceClock? clock)
    {
        (Path, _parser) = (path, parser);
        if (clock is not null)
        {
            (_datesByPlace, RestartLine) = clock.DatesOf(
                [.. Scan(path, parser, withSamples: false).Select(entry => (entry.Place, entry.Line, entry.Report.Sequence))]);
        }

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

    /// <summary>Where the counter first restarts in a log that is timed by it.</summary>
    public int? RestartLine { get; }

    public double Progress => (double)_text.BaseStream.Position / Math.Max(1, _text.BaseStream.Length);

    /// <summary>The reports of a log as they stand in it, each with its place among the log's objects.</summary>
    public static IEnumerable<(int Place, int Line, IqReport Report)> Scan(string path, IqReportParser parser, bool withSamples)
    {
        using StreamReader text = TextFile.Open(path);
        foreach ((int place, (int line, string json)) in JsonObjects.Of(text).Index())
        {
            if (parser.Parse(json, withSamples, out _) is { } report)
                yield return (place, line, report);
        }
    }

    public void Advance() => Next = _reports.MoveNext() ? _reports.Current : null;

    public void Dispose()
    {
        _reports.Dispose();
        _text.Dispose();
    }

    private static int Lead(IqReport report, IqReport other) => (short)(report.Sequence - other.Sequence);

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
        foreach ((int place, (int line, string json)) in JsonObjects.Of(text).Index())
        {
            IqReport? report = _parser.Parse(json, withSamples, out string problem);
            if (report is not null && _datesByPlace is not null)
                report = report with { Date = _datesByPlace.GetValueOrDefault(place) };
            if (report is { HasDate: true })
                yield return report;
            else if (withSamples)
                (BadLines, FirstBadLine) = (BadLines + 1, FirstBadLine ?? (line, report is null ? problem : NoDate));
        }
    }
}
