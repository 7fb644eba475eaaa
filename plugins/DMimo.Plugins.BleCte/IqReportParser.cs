using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DMimo.Formats.Text;

namespace DMimo.Plugins.BleCte;

/// <summary>One packet as one locator logged it. Silicon Labs' own reports have no date, which is then the default.</summary>
internal sealed record IqReport(int Channel, double? RssiDbm, ushort Sequence, DateTimeOffset Date, Complex[] Samples)
{
    public bool HasDate => Date != default;
}

/// <summary>Reads one report from its JSON.</summary>
internal sealed class IqReportParser(int leastSamples, bool conjugate)
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public IqReport? Parse(string json, bool withSamples, out string problem)
    {
        problem = "it is not a JSON object with channel, sequence and samples";
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            JsonElement root = document.RootElement;
            (double? channel, double? sequence) = (Number(Field(root, "channel")), Number(Field(root, "sequence")));
            JsonElement dateField = Field(root, "date");
            bool hasDate = dateField.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);
            DateTimeOffset date = default;
            double? rssiDbm = Number(Field(root, "rssi")) is { } rssi ? Math.Clamp(rssi, -150, 50) : null;
            double[] parts = withSamples
                ? [.. Field(root, "samples").EnumerateArray().Select(part => Number(part) ?? throw new FormatException())]
                : [];
            if (withSamples && parts.Length / 2 < leastSamples)
                problem = $"it has {parts.Length / 2} samples, and the profile needs {leastSamples}";
            else if (channel is not (>= 0 and <= 39) || !double.IsInteger(channel.Value))
                problem = "its channel is not from 0 to 39";
            else if (hasDate && !Dates.TryParse(dateField.ToString(), out date))
                problem = "its date is not like 2024-07-18 20:22:33.840, with the year first";
            else if (sequence is not null)
                return new((int)channel, rssiDbm, (ushort)(long)sequence, date, Pairs(parts));
            return null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    private static JsonElement Field(JsonElement report, string name) =>
        report.TryGetProperty(name, out JsonElement value) ? value
            : report.EnumerateObject().FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    // Tools that pass a log through a table turn 25 into 25.0 or "25".
    private static double? Number(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Number ? value.TryGetDouble(out double number)
            : double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        && double.IsFinite(number) ? number : null;

    private Complex[] Pairs(double[] parts) =>
        [.. Enumerable.Range(0, parts.Length / 2).Select(i => new Complex(parts[2 * i], conjugate ? -parts[2 * i + 1] : parts[2 * i + 1]))];
}
