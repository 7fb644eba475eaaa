using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class CompareCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recording = new Argument<string>("RECORDING") { Description = "The folder or file that every variant reads.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("compare", "Runs several profiles, plugins or settings on one recording, and tabulates accuracy and time.") { recording };
        var variantOptions = new VariantOptions(command);
        Option<string> truth = command.AddText("--truth", "FILE", "Positions to score against: time_s,ue,x_m,y_m,z_m.");
        Option<string> output = command.AddText("--out", "DIR", $"A folder for {ComparisonTable.FileName} and the results of each run.");
        Option<int?> threads = command.AddCount("--threads", "The most threads that work at once.");
        Option<int?> steps = command.AddCount("--steps", "Stops each run after this many steps.");
        Option<bool> json = command.AddFlag("--json", "Prints JSON.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string? folder = parsed.GetValue(output);
            RunOptions OptionsOf(Variant variant) => new()
            {
                OutputFolder = folder,
                TruthFile = parsed.GetValue(truth),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Steps = parsed.GetValue(steps),
                Logger = terminal,
                OnProgress = (done, share) => terminal.Progress(variant.Name, share, done),
            };
            IReadOnlyList<Outcome> outcomes = await Comparison.RunAsync(variantOptions.Load(parsed), parsed.GetValue(recording) ?? "", OptionsOf, cancellationToken);
            if (outcomes.All(outcome => outcome.Failure is not null))
                throw outcomes[0].Failure!;

            var table = new ComparisonTable(outcomes);
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(table.ToJson().ToJsonString(SummaryJson.Style));
            else
                terminal.Table(table.Header, table.Rows);
            if (parsed.GetValue(truth) is null)
                terminal.Say("Add --truth to compare the accuracy too.");
            return Report([.. outcomes.Where(outcome => outcome.Failure is not null)], terminal);
        });
        return command;
    }

    private static int Report(Outcome[] failed, Terminal terminal)
    {
        foreach (Outcome outcome in failed)
            terminal.Say($"error: {outcome.Name}: {outcome.Failure!.Message}");
        return failed.Length == 0 ? Tool.Success : failed.All(outcome => outcome.Failure is InputException) ? Tool.BadInput : Tool.Failure;
    }
}
