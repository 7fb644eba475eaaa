using System.CommandLine;
using DMimo.Formats.Results;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class RunCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recording = new Argument<string>("RECORDING") { Description = "The folder or file that the profile's source reads. The simulator needs none.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("run", "Replays a recording to tracks.") { recording };
        var options = new TrackingOptions(command);
        command.SetAction((parsed, cancellationToken) =>
            RunAsync(terminal, options.LoadProfile(parsed).Resolve(), parsed.GetValue(recording) ?? "", options.RunOptionsOf(parsed), cancellationToken));
        return command;
    }

    /// <summary>Runs with progress and warnings, and says how it went.</summary>
    public static async Task<int> RunAsync(Terminal terminal, Profile profile, string recording, RunOptions options, CancellationToken cancellationToken)
    {
        options = options with { Logger = terminal, OnProgress = (steps, share) => terminal.Progress("Tracking", share, steps) };
        return Conclude(terminal, await Pipeline.RunAsync(profile, recording, options, cancellationToken));
    }

    /// <summary>Says how a run went, and returns its exit status.</summary>
    public static int Conclude(Terminal terminal, RunSummary summary)
    {
        string dropped = summary.Dropped > 0 ? $", {summary.Dropped} dropped" : "";
        terminal.Say($"{(summary.IsComplete ? "Tracked" : "Cancelled after")} {summary.Steps} steps in {summary.ProcessingS:F2} s{dropped}.");
        if (summary.Score is { } score)
        {
            string errors = score.Covered > 0 ? $"Mean error {score.MeanErrorM:F3} m, RMSE {score.RmseM:F3} m, 95 % within {score.P95ErrorM:F3} m. " : "";
            terminal.Say($"{errors}A track in {100 * score.Covered:F1} % of the steps, {score.FalsePerStep:F3} false tracks a step.");
            if (double.IsFinite(score.UngatedMeanErrorM))
                terminal.Say($"That counts tracks within {score.GateM:G4} m (--gate). Over all steps with a track, the mean error is {score.UngatedMeanErrorM:F3} m.");
        }

        bool hasReport = summary.HasReport && File.Exists(Path.Combine(summary.ResultFolder!, ResultFiles.Report));
        terminal.Say($"Results are in {Path.GetFullPath(summary.ResultFolder!)}{(hasReport ? $"; open {ResultFiles.Report}" : "")}.");
        return summary.IsComplete ? Tool.Success : Tool.Cancelled;
    }
}
