using System.CommandLine;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal sealed class CalibrateCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recordings = new Argument<string[]>("RECORDING") { Description = "One or more recordings of a UE in many places.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("calibrate", "Estimates each AP's delay offset, pose and port gains, and writes a new profile.") { recordings };
        var profile = new ProfileOptions(command);
        Option<string> output = command.AddOut("The folder for profile.yaml and calibration.csv.");
        Option<string[]> truths = command.With(new Option<string[]>("--truth") { Description = "The truth of each recording, in their order. Without it, only the APs' agreement is used.", HelpName = "FILE" });
        Option<double?> position = command.AddNumber("--position-std-m", "M", "How well the APs' positions were surveyed. By default 0.03.", 1e-6, 100);
        Option<double?> orientation = command.AddNumber("--orientation-std-deg", "D", "How well their orientations were. By default 2.", 1e-6, 30);
        Option<double?> offset = command.AddNumber("--offset-std-s", "S", "How well their delay offsets are known. By default 3e-9.", 1e-15, 1e-5);
        Option<bool> keepPorts = command.AddFlag("--no-port-gains", "Leaves the port gains as they are.");
        Option<int?> steps = command.AddCount("--steps", "Uses only this many steps of each recording.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string[] paths = parsed.GetRequiredValue(recordings), truthFiles = parsed.GetValue(truths) ?? [];
            if (truthFiles.Length > 0 && truthFiles.Length != paths.Length)
                throw new InputException(truths.Name, $"there are {paths.Length} recordings and {truthFiles.Length} truth files", "Give --truth once for each recording.");
            ProfileDraft draft = profile.Load(parsed);
            Profile given = draft.Resolve(), listening = draft.Without(Stage.Selection.Section).Without(Stage.Sink.Section).Resolve();
            var inputs = new InputFiles([.. paths, .. truthFiles, .. given.Inputs]);
            using var staged = new StagedFolder(parsed.GetRequiredValue(output), command.Name, inputs, "profile.yaml", "calibration.csv");
            var options = new RunOptions { Logger = terminal, Steps = parsed.GetValue(steps), OnProgress = (done, share) => terminal.Progress("Extracting", share, done) };
            var survey = new SurveyQuality(parsed.GetValue(position) ?? 0.03, double.DegreesToRadians(parsed.GetValue(orientation) ?? 2), Physics.LightSpeedMPerS * (parsed.GetValue(offset) ?? 3e-9));
            var calibration = new SiteCalibration(listening, [.. paths.Select((path, index) => new CalibrationRecording(path, truthFiles.ElementAtOrDefault(index)))], options);
            IReadOnlyList<ApCalibration> results = await calibration.RunAsync(survey, !parsed.GetValue(keepPorts), cancellationToken);

            CalibrationFiles.Save(given, results, staged.Staging, staged.Folder);
            staged.Publish();
            Print(terminal, results, hasTruth: truthFiles.Length > 0);
            terminal.Say($"The new profile is {Path.GetFullPath(Path.Combine(staged.Folder, "profile.yaml"))}.");
            return Tool.Success;
        });
        return command;
    }

    private static void Print(Terminal terminal, IReadOnlyList<ApCalibration> results, bool hasTruth)
    {
        static string Cell(Correction c) => c.IsDetermined ? $"{c.Value:+0.000;-0.000;0.000} ± {c.Deviation:0.000}" : "-";
        terminal.Table(
            ["ap", "places", .. CalibrationFiles.PoseOf(results[0]).Select(correction => correction.Quantity), "port gains"],
            results.Select(result => (IEnumerable<string>)[result.Ap.Id, $"{result.Places}", .. CalibrationFiles.PoseOf(result).Select(Cell), result.Ports is { } ports ? $"± {100 * ports.Average(port => port.Deviation):F1} %" : "-"]));
        foreach (ApCalibration result in results.Where(result => result.Places == 0))
        {
            terminal.Warn(
                "ap-not-calibrated",
                $"AP '{result.Ap.Id}' never saw a line of sight near where its profile expects one, and is left as it is.",
                result.Ap);
        }

        if (results.SelectMany(CalibrationFiles.PoseOf).Any(correction => !correction.IsDetermined))
            terminal.Say("A dash is not determined: the data say little more about it than the survey does, so it stays near its surveyed value.");
        if (!hasTruth)
            terminal.Say("Without truth, the port gains and a shift or turn of the whole site cannot be seen.");
    }
}
