using System.CommandLine;
using DMimo.Distributed;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class CentralCommand : ICommand
{
    private const double UsualDeadlineS = 0.1;

    public Command Create(Terminal terminal)
    {
        var command = new Command("central", "Tracks from the paths that nodes send, and tells them which APs are active.");
        var tracking = new TrackingOptions(command);
        var server = new ServerOptions(command);
        Option<double?> deadline = command.AddNumber("--deadline", "SECONDS", $"How long a live step waits for late nodes. A replay waits for all. [default: {UsualDeadlineS}]", 0.001, 3600);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            terminal.NeverWait();
            RunOptions options = tracking.RunOptionsOf(parsed) with { Logger = terminal, OnProgress = (steps, share) => terminal.Progress("Tracking", share, steps) };
            var patience = TimeSpan.FromSeconds(parsed.GetValue(deadline) ?? UsualDeadlineS);
            return RunCommand.Conclude(terminal, await CentralRun.RunAsync(tracking.LoadProfile(parsed).Resolve(), options, server.SettingsOf(parsed)!, patience, terminal.Say, cancellationToken));
        });
        return command;
    }
}
