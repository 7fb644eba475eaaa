using System.CommandLine;
using DMimo.Formats.Results;
using DMimo.Host;
using DMimo.Reporting;

namespace DMimo.Cli;

internal sealed class ReportCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder with a run's results." };
        var command = new Command("report", "Builds report.html and its figures again from a run's result files.") { folder };
        command.SetAction(parsed => Build(terminal, parsed.GetRequiredValue(folder)));
        return command;
    }

    private static void Build(Terminal terminal, string folder)
    {
        if (!File.Exists(Path.Combine(folder, ResultFiles.Summary)))
        {
            string problem = Directory.Exists(folder) ? $"this folder has no {ResultFiles.Summary}" : File.Exists(folder) ? "this is a file, not a folder" : "there is no such folder";
            throw new InputException(folder, problem, "Name the folder that a run was given as --out.");
        }

        using var staged = new StagedFolder(folder, ResultFolder.Maker, new(), ReportPage.Files);
        var run = new RunResults(folder);
        if (run.Digest is null)
            terminal.Warn("report-partial", ReportPage.WithoutDigest);
        ReportPage.Write(run, staged.Staging);
        staged.Publish();
        terminal.Say($"Wrote {Path.GetFullPath(Path.Combine(folder, ResultFiles.Report))}, and its figures to {ResultFiles.Figures}.");
    }
}
