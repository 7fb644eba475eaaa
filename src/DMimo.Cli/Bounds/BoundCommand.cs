using System.CommandLine;
using System.Text.Json.Nodes;
using DMimo.Bounds;
using DMimo.Formats.Text;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal sealed class BoundCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("bound", "Computes the position error bound at a point, or as a map over the area.");
        var profile = new ProfileOptions(command);
        Option<string> at = command.AddText("--at", "X,Y,Z", "The point."), output = command.AddText("--out", "DIR", "Without --at: the folder for the map, as CSV and SVG.");
        var options = new BoundOptions(command);
        Option<string> aps = command.AddText("--aps", "ID,ID", "Uses only these APs.");
        Option<bool> decoupled = command.AddFlag("--decoupled", "Uses the paper's Theorems 1 and 2, which drop cross terms, in place of the exact FIM."), json = command.AddFlag("--json", "Prints JSON.");
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(at) is null == parsed.GetValue(output) is null)
                throw new InputException("dmimo bound", "exactly one of --at and --out is needed", "Give --at X,Y,Z for a point, or --out DIR for a map.");
            Profile site = profile.Load(parsed).Resolve();
            using StagedFolder? staged = parsed.GetValue(output) is { } folder ? new(folder, command.Name, new(site.Inputs), PebMap.Files) : null;
            SiteBound bound = options.BoundOf(parsed, site, terminal, tabulate: parsed.GetValue(at) is null) with { IsDecoupled = parsed.GetValue(decoupled) };
            if (bound.IsDecoupled && double.IsFinite(bound.Tilt.Concentration))
                throw new InputException(decoupled.Name, "this takes one tilt, not a distribution", "Leave out --tilt-kappa.");
            bound = parsed.GetValue(aps) is { } ids ? bound with { Aps = Chosen(bound.Aps, ids) } : bound;
            if (parsed.GetValue(at) is { } text && at.NumbersOf(text) is [var x, var y, var z])
            {
                AtPoint(terminal, bound, new(x, y, z), parsed.GetValue(json));
                return;
            }

            PebMap map = options.SaveMap(parsed, bound, staged!.Staging);
            staged.Publish();
            terminal.Output.WriteLine(parsed.GetValue(json) ? BoundText.ToJson(map.Statistics).ToJsonString(SummaryJson.Style) : $"PEB at {map.Plane}: {BoundText.Of(map.Statistics)}.");
            terminal.Say($"The map is in {Path.GetFullPath(staged.Folder)}: peb_map.csv and peb_map.svg.");
        });
        return command;
    }

    private static ApBound[] Chosen(IReadOnlyList<ApBound> all, string ids) => [.. ids.Split(',', StringSplitOptions.TrimEntries)
        .Select(id => all.FirstOrDefault(ap => Mapping.Same(ap.Ap.Id, id)) ?? throw new InputException("--aps", $"the profile has no AP '{id}'", Spelling.Suggest(id, [.. all.Select(ap => ap.Ap.Id)], "APs")))
        .DistinctBy(ap => ap.Ap.Index)];

    private static void AtPoint(Terminal terminal, SiteBound site, Vec3 pointM, bool asJson)
    {
        PositionInformation[] parts = [.. site.Aps.Select(ap => site.Information(ap, pointM))];
        ErrorBound Without(int left) => new(parts.Where((_, index) => index != left).Aggregate(default(PositionInformation), (sum, part) => sum + part), site.Area);
        ErrorBound bound = Without(-1);
        var aps = site.Aps.Select((ap, index) => (ap.Ap.Id, DistanceM: (pointM - ap.Ap.PositionM).Length, Share: bound.ShareOf(parts[index]), WithoutM: Without(index).PebM)).ToArray();
        Vec3[] unobserved = [.. bound.Axes.Where(axis => double.IsInfinity(axis.DeviationM)).Select(axis => axis.Direction)];
        static string Rounded(Vec3 direction) => new Vec3(Math.Round(direction.X, 3) + 0, Math.Round(direction.Y, 3) + 0, Math.Round(direction.Z, 3) + 0).ToString();
        if (unobserved.Length > 0)
        {
            terminal.Warn(
                "position-unobservable",
                $"The position cannot be determined: it is unobserved along {string.Join(" and ", unobserved.Select(Rounded))}.");
        }

        if (asJson)
        {
            terminal.Output.WriteLine(new JsonObject
            {
                ["peb_m"] = SettingsJson.Of(bound.PebM),
                ["unobserved"] = SettingsJson.Of(unobserved),
                ["ellipsoid"] = new JsonArray([.. bound.Axes.Select(axis => new JsonObject { ["direction"] = SettingsJson.Of(axis.Direction), ["std_m"] = SettingsJson.Of(axis.DeviationM) })]),
                ["aps"] = new JsonArray([.. aps.Select(ap => new JsonObject { ["id"] = ap.Id, ["distance_m"] = ap.DistanceM, ["share"] = ap.Share, ["peb_without_m"] = SettingsJson.Of(ap.WithoutM) })]),
            }.ToJsonString(SummaryJson.Style));
            return;
        }

        terminal.Output.WriteLine($"PEB at {pointM}: {BoundText.Length(bound.PebM)}\n");
        terminal.Table(["ellipsoid axis", "deviation"], bound.Axes.Select(axis => new[] { Rounded(axis.Direction), BoundText.Length(axis.DeviationM) }));
        terminal.Output.WriteLine();
        terminal.Table(["ap", "distance", "share", "PEB without it"], aps.Select(ap => new[] { ap.Id, $"{ap.DistanceM:F2} m", ap.Share is { } share ? $"{100 * share:F1} %" : "-", BoundText.Length(ap.WithoutM) }));
    }
}
