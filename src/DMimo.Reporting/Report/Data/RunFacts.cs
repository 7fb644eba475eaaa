using System.Text;
using System.Text.Json;
using DMimo.Formats.Results;

namespace DMimo.Reporting;

/// <summary>An AP as the floor plan shows it, with its boresight seen from above.</summary>
internal sealed record ApFacts(string Id, Vec3 PositionM, double FacingX, double FacingY, bool HasArray);

internal sealed record StageTime(string Stage, double CpuS);

/// <summary>What the report takes from summary.json.</summary>
internal sealed class RunFacts
{
    private readonly JsonElement _root;

    private RunFacts(JsonElement root, string folder)
    {
        _root = root.Clone();
        JsonElement profile = root.Get("profile"), formats = root.Get("versions").Get("formats");
        foreach (string file in new[] { ResultFiles.Summary, ResultFiles.Tracks, ResultFiles.Errors })
            ResultJson.CheckVersion(Path.Combine(folder, file), formats.Get(file).GetDouble(), ResultFiles.VersionOf(file));
        Version = root.Get("versions").Get("dmimo").ToString();
        Recording = root.Get("recording").ToString();
        IsComplete = root.Get("complete").GetBoolean();
        Source = profile.Get("source").Get("plugin").ToString();
        Area = new(profile.Get("area").Vector("min_m"), profile.Get("area").Vector("max_m"));
        Aps = profile.List("aps", ReadAp);
        Warnings = root.List("warnings", warning => warning.ToString());
        Estimates = root.Has("estimates") ? root.List("estimates", ReadEstimate) : [];
        foreach (JsonProperty stage in root.Get("stage_cpu_s").EnumerateObject())
            Stages.Add(new(stage.Name, stage.Value.GetDouble()));
        ProfileYaml = YamlOf(profile);
    }

    public string Version { get; }

    public string Recording { get; }

    public string Source { get; }

    public bool IsComplete { get; }

    public Area Area { get; }

    public IReadOnlyList<ApFacts> Aps { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<LastingEstimate> Estimates { get; }

    public List<StageTime> Stages { get; } = [];

    public string ProfileYaml { get; }

    /// <summary>A number by its keys, such as "errors" and "rmse_m", or NaN if the run has none.</summary>
    public double this[string key, string? inner = null] =>
        _root.TryGetProperty(key, out JsonElement value) && (inner is null || (value.ValueKind == JsonValueKind.Object && value.TryGetProperty(inner, out value))) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : double.NaN;

    public static RunFacts Read(string folder) => ResultJson.Read(Path.Combine(folder, ResultFiles.Summary), "Replay the recording to write it again.", root => new RunFacts(root, folder));

    private static LastingEstimate ReadEstimate(JsonElement estimate) => new(estimate.Get("name").ToString(), estimate.Number("value"))
    {
        Std = estimate.Has("std") ? estimate.Number("std") : null,
        Ap = estimate.Has("ap") ? estimate.Get("ap").ToString() : null,
        Track = estimate.Has("track") ? estimate.Get("track").GetInt32() : null,
    };

    private static ApFacts ReadAp(JsonElement ap)
    {
        double Radians(string angle) => ap.Has("orientation_deg") && ap.Get("orientation_deg").Has(angle) ? double.DegreesToRadians(ap.Get("orientation_deg").Number(angle)) : 0;
        double level = Math.Cos(Radians("pitch"));
        return new(ap.Get("id").ToString(), ap.Vector("position_m"), level * Math.Cos(Radians("yaw")), level * Math.Sin(Radians("yaw")), ap.Has("array"));
    }

    // A line for each key of a section and each item of a list. What lies deeper is in flow style.
    private static string YamlOf(JsonElement profile)
    {
        var yaml = new StringBuilder();
        foreach (JsonProperty section in profile.EnumerateObject())
        {
            yaml.Append(section.Name).Append(':');
            if (section.Value.ValueKind == JsonValueKind.Object && section.Value.GetPropertyCount() > 0)
            {
                foreach (JsonProperty setting in section.Value.EnumerateObject())
                    yaml.Append("\n  ").Append(Entry(setting));
            }
            else if (section.Value.ValueKind == JsonValueKind.Array && section.Value.GetArrayLength() > 0)
            {
                foreach (JsonElement item in section.Value.EnumerateArray())
                    yaml.Append("\n  - ").Append(Flow(item));
            }
            else
            {
                yaml.Append(' ').Append(Flow(section.Value));
            }

            yaml.Append('\n');
        }

        return yaml.ToString();
    }

    private static string Entry(JsonProperty entry) =>
        $"{(entry.Name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? entry.Name : $"\"{JsonEncodedText.Encode(entry.Name)}\"")}: {Flow(entry.Value)}";

    private static string Flow(JsonElement value)
    {
        List<string> parts = [];
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty entry in value.EnumerateObject())
                    parts.Add(Entry(entry));
                return $"{{{string.Join(", ", parts)}}}";
            case JsonValueKind.Array:
                foreach (JsonElement item in value.EnumerateArray())
                    parts.Add(Flow(item));
                return $"[{string.Join(", ", parts)}]";
            default:
                return value.GetRawText();
        }
    }
}
