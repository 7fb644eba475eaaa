using System.CommandLine;
using System.Globalization;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class SimulateCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("simulate", "Writes a simulated raw recording of a profile's site, with its calibration, truth and replay profile.");
        var profile = new ProfileOptions(command);
        Option<string> output = command.AddOut("The folder for the campaign.");
        Option<int?> steps = command.AddCount("--steps", "The number of snapshots.");
        Option<int?> seed = command.With(new Option<int?>("--seed") { Description = "Chooses the scatterers, the hardware and the noise.", HelpName = "N" });
        command.SetAction((parsed, cancellationToken) =>
        {
            ProfileDraft draft = profile.Load(parsed, Campaign.Simulating);
            foreach (Option<int?> option in new[] { steps, seed })
                draft = parsed.GetValue(option) is { } value ? draft.With($"source.{option.Name[2..]}", value.ToString(CultureInfo.InvariantCulture), option.Name) : draft;
            Campaign campaign = Simulate(terminal, draft, parsed.GetRequiredValue(output), cancellationToken);
            terminal.Say($"Replay it with: dmimo run {campaign.Recording} --profile {campaign.ProfileFile} --truth {campaign.TruthFile} --out results");
            return Task.FromResult(Tool.Success);
        });
        return command;
    }

    public static Campaign Simulate(Terminal terminal, ProfileDraft draft, string folder, CancellationToken cancellationToken)
    {
        var campaign = Campaign.Write(draft, folder, share => terminal.Progress("Simulating", share), cancellationToken);
        terminal.Say($"Wrote a simulated campaign to {Path.GetFullPath(folder)}.");
        return campaign;
    }
}
