using System.Globalization;
using System.Text.Json.Nodes;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Host;

namespace DMimo.Distributed;

internal sealed record BatchRow(BatchJob Job, JobRecord Record, JsonNode? Summary);

/// <summary>A row for each recording, with figures under the names that its summary.json gives them.</summary>
internal sealed class BatchTable(IReadOnlyList<BatchRow> rows)
{
    public const string FileName = ResultFiles.Batch;
    public const string Maker = "batch";

    private const int Version = 1;

    private static readonly Column[] Columns =
    [
        new("steps", "F0"),
        new("dropped", "F0"),
        new("mean_error_m", "F4"),
        new("rmse_m", "F4"),
        new("p95_error_m", "F4"),
        new("covered", "F3"),
        new("false_per_step", "F3"),
        new("id_switches", "F0"),
        new("ap_snapshots", "F0"),
        new("processing_s", "F3"),
        new("warnings", "F0"),
    ];

    public IReadOnlyList<BatchRow> Failed => [.. rows.Where(row => row.Record.Failure is not null)];

    public IEnumerable<string> Header => ["name", .. Shown.Select(column => column.Name)];

    public IEnumerable<IEnumerable<string>> Cells => rows.Select(IEnumerable<string> (row) =>
        [row.Job.Name, .. Shown.Select(column => column.Of(row)?.ToString(column.Format, CultureInfo.InvariantCulture) ?? (row.Record.Failure is null ? "-" : "failed"))]);

    private Column[] Shown => field ??= [.. Columns.Where(column => rows.Any(row => column.Of(row) is not null))];

    /// <summary>Replaces the table in one move, since every worker writes it.</summary>
    public void Write(string folder, InputFiles inputs)
    {
        using var staged = new StagedFolder(folder, Maker, inputs);
        using (var table = new TableWriter(Path.Combine(staged.Staging, FileName), ["name", "recording", .. Columns.Select(column => column.Name), "failure", "version"]))
        {
            foreach (BatchRow row in rows)
            {
                table.Text(row.Job.Name).Text(row.Job.Recording);
                foreach (Column column in Columns)
                    table.Number(column.Of(row));
                table.Text(row.Record.Failure ?? "").Number(Version).EndRow();
            }
        }

        staged.Publish();
    }

    private sealed record Column(string Name, string Format)
    {
        public double? Of(BatchRow row) => (row.Summary?[Name] ?? row.Summary?["errors"]?[Name]) switch
        {
            JsonArray list => list.Count,
            JsonValue value when value.TryGetValue(out double number) => Math.Round(number, 6),
            _ => null,
        };
    }
}
