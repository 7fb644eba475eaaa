using System.Globalization;
using System.Text.Json.Nodes;
using DMimo.Formats.Tables;

namespace DMimo.Host;

/// <summary>A comparison's figures, a row for each variant, under the names that summary.json gives them.</summary>
internal sealed class ComparisonTable(IReadOnlyList<Outcome> outcomes)
{
    public const string FileName = "compare.csv";

    private const int Version = 1;

    private static readonly Column[] Columns =
    [
        new("steps", "F0", run => run.Steps),
        new("mean_error_m", "F4", run => run.Score?.MeanErrorM),
        new("rmse_m", "F4", run => run.Score?.RmseM),
        new("p95_error_m", "F4", run => run.Score?.P95ErrorM),
        new("covered", "F3", run => run.Score?.Covered),
        new("false_per_step", "F3", run => run.Score?.FalsePerStep),
        new("id_switches", "F0", run => run.Score?.IdSwitches),
        new("ap_snapshots", "F0", run => run.ApSnapshots),
        new("processing_s", "F3", run => run.ProcessingS),
        new("extraction_cpu_s", "F3", run => run.StageCpuS[Stage.Extraction.Section]),
    ];

    public IEnumerable<string> Header => ["run", "variant", .. Shown.Select(column => column.Name)];

    public IEnumerable<IEnumerable<string>> Rows => outcomes.Select(IEnumerable<string> (outcome, index) =>
        [$"{index + 1}", outcome.Name, .. Shown.Select(column => column.Of(outcome)?.ToString(column.Format, CultureInfo.InvariantCulture) ?? (outcome.Failure is null ? "-" : "failed"))]);

    private IEnumerable<Column> Shown => Columns.Where(column => outcomes.Any(outcome => column.Of(outcome) is not null));

    public JsonObject ToJson() => new()
    {
        ["version"] = Version,
        ["runs"] = new JsonArray([.. outcomes.Select((outcome, index) => new JsonObject(
        [
            new("run", index + 1),
            new("variant", outcome.Name),
            .. Columns.Select(column => KeyValuePair.Create(column.Name, (JsonNode?)column.Of(outcome))),
            new("failure", outcome.Failure?.Message),
        ]))]),
    };

    public void WriteCsv(string path)
    {
        using var table = new TableWriter(path, ["run", "variant", .. Columns.Select(column => column.Name), "failure"]);
        foreach ((int index, Outcome outcome) in outcomes.Index())
        {
            table.Number(index + 1).Text(outcome.Name);
            foreach (Column column in Columns)
                table.Number(column.Of(outcome));
            table.Text(outcome.Failure?.Message ?? "").EndRow();
        }
    }

    private sealed record Column(string Name, string Format, Func<RunSummary, double?> Value)
    {
        public double? Of(Outcome outcome) => outcome.Summary is { } run && Value(run) is { } value && double.IsFinite(value) ? Math.Round(value, 6) : null;
    }
}
