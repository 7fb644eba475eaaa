using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DMimo.Formats.Text;

namespace DMimo.Plugins.BleCte;

/// <summary>One packet as one locator logged it.</summary>
internal sealed record IqReport(int Channel, double? RssiDbm, ushort Sequence, DateTimeOffset Date, Complex[] Samples);

/// <summary>One locator's log, read a report ahead. Lines that are no report are skipped and counted.</summary>
internal sealed class IqReportFile : IDisposable
{
    private readonly StreamReader _text;
    private readonly int _leastSamples;
    private readonly bool _conjugate;
    private int _line;

    public IqReportFile(string path, int leastSamples, bool conjugate)
    {
        (Path, _leastSamples, _conjugate) = (path, leastSamples, conjugate);
        _text = TextFile.Open(path);
        Advance();
    }

    public string Path { get; }

    /// <summary>The report that is next, or null at the end.</summary>
    public IqReport? Next { get; private set; }

    public int BadLines { get; private set; }

    public (int Line, string Problem)? FirstBadLine { get; private set; }

    public double Progress => (double)_text.BaseStream.Position / Math.Max(1, _text.BaseStream.Length);

    public void Advance()
    {
        for (Next = null; Next is null && _text.ReadLine() is { } line;)
        {
            _line++;

            // Some loggers wrap the lines in one JSON array.
            ReadOnlyMemory<char> json = line.AsMemory().Trim().Trim("[],");
            if (!json.IsEmpty && TryParse(json) is { } problem)
            {
                BadLines++;
                FirstBadLine ??= (_line, problem);
            }
        }
    }

    public void Dispose() => _text.Dispose();

    private string? TryParse(ReadOnlyMemory<char> json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement root = document.RootElement;
            double[] parts = [.. root.GetProperty("samples").EnumerateArray().Select(part => part.GetDouble())];
            if (parts.Length / 2 < _leastSamples)
                return $"it has {parts.Length / 2} samples, and the profile needs {_leastSamples}";
            if (root.GetProperty("channel").GetInt32() is not (>= 0 and <= 39 and int channel))
                return "its channel is not from 0 to 39";
            if (!DateTimeOffset.TryParse(root.GetProperty("date").GetString(), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date))
                return "its date is not like 2024-07-18 20:22:33.840";
            Complex[] samples = [.. Enumerable.Range(0, parts.Length / 2).Select(i => new Complex(parts[2 * i], _conjugate ? -parts[2 * i + 1] : parts[2 * i + 1]))];
            double? rssiDbm = root.TryGetProperty("rssi", out JsonElement rssi) && rssi.ValueKind == JsonValueKind.Number ? Math.Clamp(rssi.GetDouble(), -150, 50) : null;
            Next = new(channel, rssiDbm, (ushort)root.GetProperty("sequence").GetInt64(), date, samples);
            return null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            return "it is not a JSON object with channel, sequence, date and samples";
        }
    }
}
