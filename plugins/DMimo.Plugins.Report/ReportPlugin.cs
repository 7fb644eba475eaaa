using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using DMimo.Formats.Results;

namespace DMimo.Plugins.Report;

[Plugin("report", "Writes report.html from the result files. Always on when a run has an output folder.")]
internal sealed class ReportPlugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) =>
        new ReportSink(context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes files", "Give the run an output folder."), context.Site);

    private sealed class ReportSink(string folder, Site site) : ISink
    {
        private const int MostPoints = 4000;

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => ValueTask.CompletedTask;

        public ValueTask CompleteAsync()
        {
            JsonObject summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, ResultFiles.Summary)))!.AsObject();
            File.WriteAllText(Path.Combine(folder, ResultFiles.Report), $$"""
                <!doctype html>
                <html lang="en"><meta charset="utf-8"><title>dmimo report</title>
                <style>body{font:15px sans-serif;max-width:60em;margin:2em auto}td{padding-right:2em}svg{width:100%;max-height:70vh}</style>
                <h1>dmimo report</h1>
                <table>{{Rows(summary)}}{{Rows(summary["errors"] as JsonObject ?? [])}}</table>
                <h2>Tracks and APs from above</h2>{{FloorPlan((long)summary["steps"]!)}}
                <h2>Warnings</h2><ul>{{string.Concat(summary["warnings"]!.AsArray().Select(warning => $"<li>{Escaped(warning)}</li>"))}}</ul>
                <h2>Resolved profile</h2><pre>{{Escaped(summary["profile"])}}</pre>
                </html>
                """);
            return ValueTask.CompletedTask;
        }

        private static string Escaped(object? value) => WebUtility.HtmlEncode(value?.ToString() ?? "");

        private static string Rows(JsonObject figures) =>
            string.Concat(figures.Where(figure => figure.Value is JsonValue).Select(figure => $"<tr><td>{Escaped(figure.Key)}</td><td>{Escaped(figure.Value)}</td></tr>"));

        private string FloorPlan(long steps)
        {
            (Vec3 low, Vec3 size, CultureInfo plain) = (site.Area.MinM, site.Area.SizeM, CultureInfo.InvariantCulture);
            double unit = size.Length / 100;
            var svg = new StringBuilder().Append(plain, $"<svg viewBox=\"{low.X - 8 * unit} {-low.Y - size.Y - 8 * unit} {size.X + 16 * unit} {size.Y + 16 * unit}\">");
            svg.Append(plain, $"<rect x=\"{low.X}\" y=\"{-low.Y - size.Y}\" width=\"{size.X}\" height=\"{size.Y}\" fill=\"#eee\"/>");
            foreach (AccessPoint ap in site.Aps)
                svg.Append(plain, $"<text x=\"{ap.PositionM.X}\" y=\"{-ap.PositionM.Y}\" font-size=\"{2 * unit}\" text-anchor=\"middle\">{Escaped(ap.Id)}</text>");
            foreach ((_, Track track) in TracksCsv.Read(Path.Combine(folder, ResultFiles.Tracks)).Where((_, row) => row % (1 + steps / MostPoints) == 0))
                svg.Append(plain, $"<circle cx=\"{track.Position.MeanM.X:F3}\" cy=\"{-track.Position.MeanM.Y:F3}\" r=\"{unit / 5:G3}\" fill=\"#0072b2\"/>");
            return svg.Append("</svg>").ToString();
        }
    }
}
