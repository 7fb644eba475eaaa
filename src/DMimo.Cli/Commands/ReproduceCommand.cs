using System.CommandLine;
using DMimo.Formats.Patterns;
using DMimo.Formats.Text;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal sealed class ReproduceCommand : ICommand
{
    private static readonly (string Name, string[] Files, Func<Bench, TrackingExperiments, Task> Run)[] Experiments =
    [
        ("estimator", ["estimator"], (bench, _) => Task.Run(() => ApertureExperiments.BoundAgainstEstimator(bench))),
        ("ideal-arrays", ["ideal-arrays"], (bench, _) => Task.Run(() => ApertureExperiments.RealisticAgainstIdeal(bench))),
        ("geometry-factor", ["geometry-factor"], (bench, _) => Task.Run(() => LayoutExperiments.GeometryFactors(bench))),
        ("layouts", ["layouts", "layouts-summary"], (bench, _) => Task.Run(() => LayoutExperiments.Layouts(bench))),
        ("tilt", ["tilt"], (bench, _) => Task.Run(() => TiltExperiment.Run(bench))),
        ("tracking", ["one-panel", "trackers"], (_, tracking) => tracking.CompareAsync()),
        ("selection", ["active-count", "active-panels"], (_, tracking) => tracking.SelectAsync()),
    ];

    public Command Create(Terminal terminal)
    {
        string[] names = [.. Experiments.Select(experiment => experiment.Name)];
        var command = new Command("reproduce", "Repeats the paper's numerical experiments in simulation, each as a plot and a CSV file.");
        Option<string> output = command.AddOut("The folder for the plots and tables.", "dmimo-paper");
        Option<string> sub6 = command.AddText("--pattern", "FILE", "A dual-polarised 2×4 panel for 5.6 GHz. By default, the built-in model.");
        Option<string> mmWave = command.AddText("--pattern-28ghz", "FILE", "A dual-polarised 4×16 panel for 28 GHz. By default, the built-in model.");
        Option<string> only = command.AddText("--only", "NAME,NAME", $"Some of: {string.Join(", ", names)}.");
        Option<int?> trials = command.AddCount("--trials", "The estimator's trials at each point. By default 1000."), steps = command.AddCount("--steps", "The steps of the tracking runs. By default 780.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string[] chosen = parsed.GetValue(only)?.Split(',', StringSplitOptions.TrimEntries) ?? names;
            if (chosen.Except(names).FirstOrDefault() is { } unknown)
                throw new InputException(only.Name, $"there is no experiment '{unknown}'", Spelling.Suggest(unknown, names, "experiments"));
            (AntennaArray, string)? Own(Option<string> option) => parsed.GetValue(option) is { } path ? (PatternFile.Read(path), Path.GetFileName(path)) : null;
            ProfileDraft lab = DemoCommand.SimulatedLab(PluginCatalogue.Load());
            if (parsed.GetValue(sub6) is { } pattern)
                lab = lab.With("arrays.panel", "{}").With("arrays.panel.pattern", new Scalar(sub6.Name, Environment.CurrentDirectory, pattern));

            IEnumerable<string> files = Experiments.Where(experiment => chosen.Contains(experiment.Name))
                .SelectMany(experiment => experiment.Files).SelectMany(stem => new[] { $"{stem}.csv", $"{stem}.svg" });
            using var staged = new StagedFolder(parsed.GetRequiredValue(output), command.Name, new(parsed.GetValue(sub6), parsed.GetValue(mmWave)), files);
            var bench = new Bench(staged.Staging, Band.Sub6(Own(sub6)), Band.MmWave(Own(mmWave)), parsed.GetValue(trials) ?? 1000, cancellationToken);
            foreach ((string name, _, Func<Bench, TrackingExperiments, Task> run) in Experiments.Where(experiment => chosen.Contains(experiment.Name)))
            {
                terminal.Say($"Running {name}.");
                await run(bench, new(bench, lab, parsed.GetValue(steps) ?? 780));
            }

            staged.Publish();
            terminal.Say($"The plots and tables are in {Path.GetFullPath(staged.Folder)}. All their data are simulated.");
            return Tool.Success;
        });
        return command;
    }
}
