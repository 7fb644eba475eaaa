using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>The report's figures in numbers.</summary>
internal static class Headline
{
    public static void WriteTiles(Svg html, RunResults run)
    {
        RunFacts facts = run.Facts;
        void Tile(string name, string value) => html.Raw("<div><dt>").Escaped(name).Raw("</dt><dd>").Escaped(value).Raw("</dd></div>\n");
        html.Raw("<dl class=\"tiles\">\n");
        if (facts["errors", "scored_steps"] > 0)
        {
            Tile("Mean error", Wording.Quantity(facts["errors", "mean_error_m"], "m"));
            if (facts["errors", "gate_m"] > 0)
                Tile($"The same without the {Wording.Quantity(facts["errors", "gate_m"], "m")} gate", Wording.Quantity(facts["errors", "ungated_mean_error_m"], "m"));
            Tile("RMSE", Wording.Quantity(facts["errors", "rmse_m"], "m"));
            Tile("95 % within", Wording.Quantity(facts["errors", "p95_error_m"], "m"));
            Tile("Largest error", Wording.Quantity(facts["errors", "max_error_m"], "m"));
            Tile("Steps with a track", Wording.Percent(facts["errors", "covered"]));
            Tile("False tracks a step", Wording.Digits(facts["errors", "false_per_step"]));
            Tile("Label changes", Wording.Count(facts["errors", "id_switches"]));
            Tile("Inside 95 % region", Wording.Percent(facts["errors", "inside_ellipsoid"]));
        }

        Tile("Median bound", Wording.Quantity((run.Digest?.Bounds ?? []).Column(bound => bound.PebM).Quantile(0.5), "m"));
        Tile("Steps", Wording.Count(facts["steps"]));
        Tile("Dropped steps", Wording.Count(facts["dropped"]));
        Tile("Steps a second", Wording.Digits(facts["steps"] / facts["processing_s"]));
        Tile("Latency, median", Wording.Quantity(facts["latency_s", "median"], "s"));
        Tile("Latency, 99 %", Wording.Quantity(facts["latency_s", "p99"], "s"));
        html.Raw("</dl>\n");
    }

    public static void WriteApTable(Svg html, RunFacts facts, Digest digest)
    {
        html.Raw("<div class=\"wide\"><table><caption>Medians over each AP's snapshots</caption>\n<tr><th>AP</th><th>Steps with data</th><th>Paths</th><th>Power explained</th>")
            .Raw("<th>K-factor</th><th>Delay spread</th><th>Azimuth spread</th><th>Polar spread</th></tr>\n");
        for (int ap = 0; ap < facts.Aps.Count; ap++)
        {
            double Median(Func<ChannelSample, double> value) => digest.Aps[ap].Samples.Column(value).Quantile(0.5);
            string[] cells =
            [
                Wording.Percent(digest.Activity.Sum(stretch => stretch.Reported[ap]) / digest.Activity.Sum(stretch => stretch.Steps)),
                Wording.Fixed(Median(sample => sample.PathCount), "0.#"),
                Wording.Percent(Median(sample => sample.ExplainedShare)),
                Wording.Fixed(Median(sample => sample.KFactorDb), "0.0", " dB"),
                Wording.Fixed(Median(sample => sample.DelaySpreadNs), "0.0", " ns"),
                Wording.Fixed(Median(sample => sample.AzimuthSpreadDeg), "0.0", "°"),
                Wording.Fixed(Median(sample => sample.PolarSpreadDeg), "0.0", "°"),
            ];
            html.Raw($"<tr><th><a href=\"#ap-{ap + 1}\">").Escaped(facts.Aps[ap].Id).Raw("</a></th>");
            foreach (string cell in cells)
                html.Raw("<td>").Escaped(cell).Raw("</td>");
            html.Raw("</tr>\n");
        }

        html.Raw("</table></div>\n");
    }
}
