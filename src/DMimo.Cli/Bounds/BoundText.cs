using System.Text.Json.Nodes;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal static class BoundText
{
    public static string Length(double metres) => double.IsInfinity(metres) ? "infinite" : metres < 1 ? $"{1000 * metres:G4} mm" : $"{metres:G4} m";

    public static string Of(PebStatistics peb) =>
        $"mean {Length(peb.MeanM)}, median {Length(peb.MedianM)}, 95 % within {Length(peb.P95M)}, worst {Length(peb.MaxM)}"
        + (peb.UndeterminedShare > 0 ? $"; {100 * peb.UndeterminedShare:0.#} % of the points cannot be determined" : "");

    /// <summary>An infinite bound is null.</summary>
    public static JsonObject ToJson(PebStatistics peb) => new()
    {
        ["mean_peb_m"] = SettingsJson.Of(peb.MeanM),
        ["median_peb_m"] = SettingsJson.Of(peb.MedianM),
        ["p95_peb_m"] = SettingsJson.Of(peb.P95M),
        ["max_peb_m"] = SettingsJson.Of(peb.MaxM),
        ["undetermined_share"] = peb.UndeterminedShare,
    };
}
