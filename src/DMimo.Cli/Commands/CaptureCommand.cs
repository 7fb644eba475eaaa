using System.CommandLine;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Cli;

internal sealed class CaptureCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("capture", "Records a live source and tracks at once, until Ctrl-C or --duration.");
        var tracking = new TrackingOptions(command);
        Option<double?> duration = command.AddNumber("--duration", "SECONDS", "Stops after this much has been recorded.", 1e-6, 1e9);
        Option<bool> recordOnly = command.AddFlag("--record-only", "Skips the processing, as for a back-to-back recording.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            terminal.NeverWait();
            Profile profile = tracking.LoadProfile(parsed).Resolve();
            RunOptions options = tracking.RunOptionsOf(parsed) with { Logger = terminal, OnProgress = (steps, share) => terminal.Progress("Recording", share, steps) };
            terminal.Say("Waiting for the first snapshot. Ctrl-C ends the capture, and keeps everything.");
            CaptureResult result = await Capture.RunAsync(profile, options, parsed.GetValue(duration), parsed.GetValue(recordOnly), cancellationToken);
            SayRecorded(terminal, result.Tally, options.OutputFolder!);
            return result.Summary is { } summary ? RunCommand.Conclude(terminal, summary) : Tool.Success;
        });
        return command;
    }

    public static void SayRecorded(Terminal terminal, CaptureTally tally, string outputFolder)
    {
        string folder = Path.GetFullPath(Path.Combine(outputFolder, CaptureKeys.FolderName));
        terminal.Say($"Recorded {tally.Steps} steps ({tally.Steps / tally.RateHz:0.###} s, {tally.Bytes / 1e6:0.#} MB) to {folder}; {tally.Lost.Sum()} snapshots were lost.");
    }
}
