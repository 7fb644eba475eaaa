using System.CommandLine;
using System.Text.Json;
using DMimo.Host;

namespace DMimo.Cli;

internal sealed class CheckCommand : ICommand
{
    private static readonly JsonSerializerOptions Json = new(SummaryJson.Style) { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public Command Create(Terminal terminal)
    {
        var recording = new Argument<string?>("RECORDING") { Description = "A recording to test instead of the live source.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("check", "Tests a set-up: levels, clipping, dead ports, SNR and the calibration. The exit status is 1 if it finds a problem.") { recording };
        var profile = new ProfileOptions(command);
        Option<double?> duration = command.AddNumber("--duration", "SECONDS", "How long to measure. [default: 2]", 1e-6, 3600);
        Option<double?> maxAge = command.AddNumber("--max-age", "HOURS", "The age from which a calibration is a problem. [default: 24]", 0, 1e9);
        Option<bool> json = command.AddFlag("--json", "Prints JSON.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var check = new SetUpCheck(profile.Load(parsed).Resolve(), TimeProvider.System, terminal) { DurationS = parsed.GetValue(duration) ?? 2, MaxAgeH = parsed.GetValue(maxAge) ?? 24 };
            SetUpReport report = await check.RunAsync(parsed.GetValue(recording), cancellationToken);
            if (parsed.GetValue(json))
                terminal.Output.WriteLine(JsonSerializer.Serialize(report, Json));
            else
                Print(terminal, report);
            return report.Problems.Count > 0 ? Tool.Failure : Tool.Success;
        });
        return command;
    }

    private static void Print(Terminal terminal, SetUpReport report)
    {
        static string Cell(double? value, string unit) => value is null ? "-" : $"{value:0.0#} {unit}";
        terminal.Table(["AP", "snapshots", "lost", "level", "peak", "clipped", "SNR", "dead ports"], report.Aps.Select(ap => new[]
        {
            ap.Ap, $"{ap.Snapshots}", $"{ap.Lost}", Cell(ap.LevelDbfs, "dBFS"), Cell(ap.PeakDbfs, "dBFS"), Cell(100 * ap.Clipped, "%"), Cell(ap.SnrDb, "dB"),
            ap.DeadPorts.Count > 0 ? string.Join(", ", ap.DeadPorts) : ap.HasSignal ? "none" : "-",
        }));
        terminal.Output.WriteLine(report.Calibration is { } calibration
            ? $"Calibration: {calibration.Recording}, {(calibration.AgeH is null ? "age unknown" : $"{calibration.AgeH} hours old")}, {(calibration.CarrierHz is null ? "frequency not recorded" : $"at {calibration.CarrierHz:0.###} Hz")}."
            : "Calibration: none in the profile.");
        foreach (string line in report.Problems.Select(problem => $"problem: {problem}").DefaultIfEmpty("No problem was found."))
            terminal.Output.WriteLine(line);
    }
}
