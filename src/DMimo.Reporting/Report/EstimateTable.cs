using System.Globalization;
using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>What the tracker learnt of clocks and biases: a column for each kind, and a row for each owner.</summary>
internal static class EstimateTable
{
    public static void Write(Svg html, IReadOnlyList<LastingEstimate> estimates)
    {
        html.Raw("<h2 id=\"estimates\">Clocks and biases</h2>\n");
        foreach (IGrouping<bool, LastingEstimate> part in estimates.GroupBy(estimate => estimate.Ap is null))
            WriteTable(html, [.. part]);
    }

    private static void WriteTable(Svg html, LastingEstimate[] estimates)
    {
        string[] names = [.. estimates.Select(estimate => estimate.Name).Distinct()];
        html.Raw("<div class=\"wide\"><table><caption>Estimated while tracking, ± one standard deviation</caption>\n<tr><th>Of</th>");
        foreach (string name in names)
            html.Raw("<th>").Escaped(name).Raw("</th>");
        html.Raw("</tr>\n");

        foreach (IGrouping<string, LastingEstimate> row in estimates.GroupBy(OwnerOf))
        {
            html.Raw("<tr><th>").Escaped(row.Key).Raw("</th>");
            foreach (string name in names)
                html.Raw("<td>").Escaped(row.FirstOrDefault(estimate => estimate.Name == name) is { } found ? TextOf(found) : "").Raw("</td>");
            html.Raw("</tr>\n");
        }

        html.Raw("</table></div>\n");
    }

    private static string OwnerOf(LastingEstimate estimate) => estimate switch
    {
        { Ap: { } id } => $"AP {id}",
        { Track: { } label } => string.Create(CultureInfo.InvariantCulture, $"Track {label}"),
        _ => "The site",
    };

    // In the profile's own notation, so that a value can be copied into it.
    private static string TextOf(LastingEstimate estimate)
    {
        string value = double.IsFinite(estimate.Value) ? estimate.Value.ToString("g3", CultureInfo.InvariantCulture) : "";
        return estimate.Std is { } std ? string.Create(CultureInfo.InvariantCulture, $"{value} ± {std:g1}") : value;
    }
}
