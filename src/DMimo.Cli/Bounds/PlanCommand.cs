using System.CommandLine;
using System.Text.Json.Nodes;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal sealed class PlanCommand : ICommand
{
    private const int MostPanels = 32;

    public Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Chooses where panels go and where they look, for the lowest bound over the area.");
        var profile = new ProfileOptions(command);
        Option<string> output = command.AddOut("The folder for the planned profile and its map.");
        Option<int?> panels = command.AddCount("--panels", $"The number of panels; with --target-m, the most to try (by default {MostPanels}).");
        Option<double?> target = command.AddNumber("--target-m", "E", "Finds the fewest panels that reach this bound.", 1e-9, 1e6);
        Option<Objective> objective = command.With(new Option<Objective>("--objective") { Description = "What to lower: the mean bound, or its 95th percentile.", HelpName = "mean|p95" });
        Option<string> array = command.AddText("--array", "NAME", "The array of every panel, if the profile has several.");
        (MountOptions mounts, BoundOptions options, Option<bool> json) = (new(command), new(command), command.AddFlag("--json", "Prints JSON."));
        command.SetAction((parsed, cancellationToken) =>
        {
            (int? count, double? targetM) = (parsed.GetValue(panels), parsed.GetValue(target));
            if (count is null && targetM is null)
                throw new InputException("dmimo plan", "nothing says how many panels to place", "Give --panels K, or --target-m E.");
            Profile template = PlannedProfile.Template(profile.Load(parsed), parsed.GetValue(array)).Resolve();
            using var staged = new StagedFolder(parsed.GetRequiredValue(output), command.Name, new(template.Inputs), ["profile.yaml", .. PebMap.Files]);
            var planner = new Planner(options.BoundOf(parsed, template, terminal, tabulate: true), mounts.MountsOf(parsed, template.Site.Area), parsed.GetValue(objective));
            (Placement[] plan, PebStatistics peb) = Search(terminal, planner, targetM is null ? count!.Value : 1, count ?? MostPanels, targetM, cancellationToken);

            PlannedProfile.With(template.Draft, template.Settings.Aps[0].Array, plan).Resolve().Save(Path.Combine(staged.Staging, "profile.yaml"), "Planned by dmimo plan.", staged.Folder);
            options.SaveMap(parsed, planner.BoundOf(plan), staged.Staging);
            staged.Publish();
            Print(terminal, plan, peb, targetM is null ? null : planner.ValueOf(peb) <= targetM, parsed.GetValue(json));
            terminal.Say($"The plan is in {Path.GetFullPath(staged.Folder)}: profile.yaml, peb_map.csv and peb_map.svg.");
            return Task.FromResult(Tool.Success);
        });
        return command;
    }

    private static (Placement[], PebStatistics) Search(Terminal terminal, Planner planner, int least, int most, double? targetM, CancellationToken cancellationToken)
    {
        (Placement[] Plan, PebStatistics Peb)? best = null;
        for (int count = least; count <= most && !(best is { } known && planner.ValueOf(known.Peb) <= targetM) && planner.Plan(count, cancellationToken) is { } plan; count++)
        {
            best = (plan, planner.Check(planner.BoundOf(plan)));
            if (targetM is not null)
                terminal.Say($"With {count}: {BoundText.Length(planner.ValueOf(best.Value.Peb))}");
        }

        return best ?? throw new InputException("--panels", $"the walls and spots have no room for {least} panels, {Placement.ClearanceM} m apart", "Ask for fewer, or offer more places.");
    }

    private static void Print(Terminal terminal, Placement[] plan, PebStatistics peb, bool? meetsTarget, bool asJson)
    {
        if (meetsTarget == false)
        {
            terminal.Warn(
                "target-missed",
                $"Even {plan.Length} panels do not reach the target. Allow more with --panels, offer more places, or raise the SNR.");
        }

        if (asJson)
        {
            JsonObject json = BoundText.ToJson(peb);
            json.Insert(0, "panels", plan.Length);
            json["meets_target"] = meetsTarget;
            terminal.Output.WriteLine(json.ToJsonString(SummaryJson.Style));
            return;
        }

        terminal.Table(["ap", "x_m", "y_m", "z_m", "yaw", "pitch", "roll"], plan.Select((panel, index) =>
            new[] { $"p{index + 1}", $"{panel.PositionM.X:F2}", $"{panel.PositionM.Y:F2}", $"{panel.PositionM.Z:F2}", $"{panel.YawDeg:F0}°", $"{panel.PitchDeg + 0:F0}°", $"{panel.RollDeg:F0}°" }));
        terminal.Output.WriteLine($"\nPEB over the area with {plan.Length} panels: {BoundText.Of(peb)}.");
    }
}
