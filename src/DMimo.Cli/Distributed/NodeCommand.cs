using System.CommandLine;
using DMimo.Distributed;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class NodeCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recording = new Argument<string>("RECORDING") { Description = "What to replay. Without it, a live source acquires.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("node", "Extracts the paths of some APs, and sends them to a central unit.") { recording };
        var profileOptions = new ProfileOptions(command);
        Option<string> aps = command.With(new Option<string>("--aps") { Description = "The APs of this node.", HelpName = "ID,ID", Required = true });
        var server = new ServerOptions(command);
        Option<string> output = command.AddText("--out", "DIR", "Records the raw samples of a live source to DIR/recording, as capture does.");
        Option<bool> live = command.AddFlag("--live", "Plays the recording by the clock, as if it were being acquired.");
        Option<int?> threads = command.AddCount("--threads", "The most APs that are worked on at once.");
        Option<int?> steps = command.AddCount("--steps", "Stops after this many steps.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            terminal.NeverWait();
            Profile profile = profileOptions.Load(parsed).Resolve();
            var options = new RunOptions
            {
                OutputFolder = parsed.GetValue(output),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Steps = parsed.GetValue(steps),
                Logger = terminal,
                OnProgress = (done, share) => terminal.Progress("Extracting", share, done),
            };
            var task = new NodeTask(IdsOf(parsed.GetRequiredValue(aps), profile.Site), parsed.GetValue(recording) ?? "", parsed.GetValue(live));
            NodeTally tally = await NodeRun.RunAsync(profile, task, options, server.SettingsOf(parsed)!, terminal.Say, cancellationToken);
            if (tally.Recorded is { Steps: > 0 } recorded)
                CaptureCommand.SayRecorded(terminal, recorded, options.OutputFolder!);
            terminal.Say(tally.HasCentralFailed ? "error: the central unit has failed; see its messages." : $"Served {tally.Steps} steps, and extracted {tally.Extracted} snapshots.");
            return tally.HasCentralFailed ? Tool.Failure : Tool.Success;
        });
        return command;
    }

    // An id may itself hold commas, so the longest run of pieces that is one wins.
    private static List<string> IdsOf(string text, Site site)
    {
        var known = site.Aps.Select(ap => ap.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] pieces = text.Split(',');
        int most = 1 + known.Max(id => id.Count(','));
        var ids = new List<string>();
        for (int first = 0, count; first < pieces.Length; first += Math.Max(1, count))
        {
            for (count = Math.Min(most, pieces.Length - first); count > 0 && !known.Contains(string.Join(',', pieces, first, count));)
                count--;
            ids.Add(count > 0 ? string.Join(',', pieces, first, count) : pieces[first].Trim());
        }

        return ids;
    }
}
