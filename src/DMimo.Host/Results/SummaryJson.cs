using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using DMimo.Formats.Results;

namespace DMimo.Host;

internal static class SummaryJson
{
    /// <summary>Indented, with text left readable.</summary>
    public static JsonSerializerOptions Style { get; } = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string ProductVersion => typeof(SummaryJson).Assembly.GetName().Version!.ToString(3);

    public static void Write(string path, RunSummary summary, Profile profile, string recording, RunOptions options)
    {
        IEnumerable<PluginInfo> plugins = profile.Choices.Select(choice => choice.Plugin);
        var json = new JsonObject
        {
            ["complete"] = summary.IsComplete,
            ["recording"] = recording,
            ["steps"] = summary.Steps,
            ["dropped"] = summary.Dropped,
            ["ap_snapshots"] = summary.ApSnapshots,
            ["ap_snapshots_missing"] = summary.ApSnapshotsMissing,
            ["threads"] = options.Threads,
            ["processing_s"] = Math.Round(summary.ProcessingS, 6),
            ["latency_s"] = new JsonObject { ["median"] = Math.Round(summary.MedianLatencyS, 6), ["p99"] = Math.Round(summary.P99LatencyS, 6) },
            ["stage_cpu_s"] = ObjectOf(summary.StageCpuS.Select(stage => (stage.Key, (JsonNode?)Math.Round(stage.Value, 6)))),
        };
        if (summary.Score is { } score)
            json["errors"] = SettingsJson.OfObject(score);
        if (summary.Transport is { } transport)
            json["transport"] = transport.DeepClone();
        json["estimates"] = new JsonArray([.. summary.Estimates.Select(ObjectOf)]);
        json["warnings"] = SettingsJson.Of(summary.Warnings);
        json["warning_details"] = new JsonArray([.. summary.WarningDetails.Select(ObjectOf)]);
        json["versions"] = new JsonObject
        {
            ["dmimo"] = ProductVersion,
            ["runtime"] = Environment.Version.ToString(),
            ["formats"] = ObjectOf(ResultFiles.Versions.Select(format => (format.File, (JsonNode?)format.Version))),
            ["plugins"] = ObjectOf(plugins.DistinctBy(plugin => plugin.Name).Select(plugin => (plugin.Name, (JsonNode?)plugin.Version))),
        };
        json["profile"] = profile.ToJson();
        File.WriteAllText(path, json.ToJsonString(Style) + "\n");
    }

    private static JsonObject ObjectOf(RunWarning warning) => new()
    {
        ["code"] = warning.Code,
        ["aps"] = SettingsJson.Of(warning.Aps.Select(ap => ap.Id)),
        ["text"] = warning.Text,
    };

    private static JsonObject ObjectOf(LastingEstimate estimate)
    {
        // JSON has no NaN, and a plugin may give one.
        static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

        return new()
        {
            ["name"] = estimate.Name,
            ["ap"] = estimate.Ap,
            ["track"] = estimate.Track,
            ["value"] = Number(estimate.Value),
            ["std"] = Number(estimate.Std),
        };
    }

    private static JsonObject ObjectOf(IEnumerable<(string Key, JsonNode? Value)> entries) => new(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
}
