using System.CommandLine;
using DMimo.Formats.Results;
using DMimo.Host;
using DMimo.Reporting;

namespace DMimo.Cli;

internal sealed class DemoCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("demo", "Simulates a campaign with eight panels, and replays it through the whole chain.");
        Option<string> output = command.AddOut("The folder for the campaign and the results.", "dmimo-demo");
        command.SetAction((parsed, cancellationToken) =>
        {
            string folder = parsed.GetRequiredValue(output);
            StagedFolder.RequireReplaceable(folder, new(), [.. ResultFolder.StandardFiles, ResultFiles.Errors, .. ReportPage.Files]);
            var plugins = PluginCatalogue.Load();
            Campaign campaign = SimulateCommand.Simulate(terminal, SimulatedLab(plugins), Path.Combine(folder, "campaign"), cancellationToken);
            Profile profile = ProfileDraft.Load(campaign.ProfileFile, plugins).Resolve();
            return RunCommand.RunAsync(terminal, profile, campaign.Recording, new() { OutputFolder = folder, TruthFile = campaign.TruthFile }, cancellationToken);
        });
        return command;
    }

    /// <summary>hw-profiles/simulated-lab.yaml, which is built into the tool.</summary>
    public static ProfileDraft SimulatedLab(PluginCatalogue plugins)
    {
        const string Name = "simulated-lab.yaml";
        using var reader = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream(Name)!);
        return ProfileDraft.Parse(reader.ReadToEnd(), Name, plugins);
    }
}
