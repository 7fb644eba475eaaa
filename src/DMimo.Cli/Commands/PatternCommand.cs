using System.CommandLine;
using DMimo.Antennas;
using DMimo.Formats.Patterns;
using DMimo.Formats.Text;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

internal sealed class PatternCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A pattern file. Leave it out to take an array from --profile.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("pattern", "Plots an array's pattern and EADF, and reports what truncating the EADF costs.") { file };
        var profile = new ProfileOptions(command, isRequired: false);
        Option<string> output = command.AddOut("The folder for the plots and the table."), name = command.AddText("--array", "NAME", "The profile's array. By default, that of its first AP.");
        Option<double?> frequency = command.AddNumber("--frequency-hz", "F", "By default the carrier, or the middle of the file's band.", 1e6, 1e13);
        Option<int> port = command.With(new Option<int>("--port") { Description = "The port whose gain is plotted, from 0.", HelpName = "N" });
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(file) is null == profile.PathOf(parsed) is null)
                throw new InputException("dmimo pattern", "exactly one of FILE and --profile is needed", "Name a pattern file, or a profile with an array.");
            Profile? site = profile.PathOf(parsed) is null ? null : profile.Load(parsed).Resolve();
            var inputs = new InputFiles([parsed.GetValue(file), .. site?.Inputs ?? []]);
            using var staged = new StagedFolder(parsed.GetRequiredValue(output), command.Name, inputs, "pattern.svg", "eadf.svg", "truncation.csv");
            (AntennaArray array, string origin, double? carrierHz) = parsed.GetValue(file) is { } path
                ? (PatternFile.Read(path), Path.GetFileName(path), null)
                : FromProfile(site!, parsed.GetValue(name));
            double frequencyHz = FrequencyOf(array, parsed.GetValue(frequency) ?? carrierHz);
            if ((uint)parsed.GetValue(port) >= array.PortCount)
                throw new InputException(port.Name, $"the array has {array.PortCount} ports", $"Give 0 to {array.PortCount - 1}.");
            if (array is IdealArray)
            {
                terminal.Warn(
                    "pattern-ripples",
                    "Ideal ports jump at the poles, so their EADF ripples. dmimo evaluates them in closed form instead.");
            }

            ArrayPattern pattern = array.At(frequencyHz);
            TableSize.Require(array, pattern, Eadf.BytesToMake(pattern));
            var study = new PatternStudy(pattern, $"{origin}, {array.PortCount} ports, at {frequencyHz / 1e9:0.###} GHz{(array is SampledArray ? "" : "; a model, not a measurement")}.");
            study.Save(staged.Staging, parsed.GetValue(port));
            staged.Publish();
            terminal.Table(["highest mode", "coefficients", "pattern error", "change of the angular bound"], study.Truncations.Select(row =>
                new[] { $"{row.Order}", $"{row.Coefficients}", row.ErrorDb > -200 ? $"{row.ErrorDb:F1} dB" : "none", double.IsFinite(row.BoundChange) ? $"{100 * row.BoundChange:0.###} %" : "-" }));
            terminal.Say($"The plots are in {Path.GetFullPath(staged.Folder)}: pattern.svg, eadf.svg and truncation.csv.");
        });
        return command;
    }

    private static (AntennaArray, string, double?) FromProfile(Profile profile, string? name)
    {
        string[] used = [.. profile.Settings.Aps.Select(ap => ap.Array).OfType<string>().Distinct()];
        name ??= used.FirstOrDefault() ?? throw new InputException(profile.PlaceOf("aps"), "no AP has an array", "Name a pattern file instead.");
        AccessPoint ap = profile.Site.Aps.FirstOrDefault(ap => Mapping.Same(profile.Settings.Aps[ap.Index].Array, name))
            ?? throw new InputException("--array", $"no AP has the array '{name}'", Spelling.Suggest(name, used, "arrays"));
        return (ap.Array!, $"Array '{name}'", profile.Site.CarrierHz);
    }

    private static double FrequencyOf(AntennaArray array, double? askedHz) => (array, askedHz) switch
    {
        (SampledArray { FrequenciesHz: var band }, null) => (band[0] + band[^1]) / 2,
        (SampledArray { FrequenciesHz: var band }, { } hz) when hz < 0.97 * band[0] || hz > 1.03 * band[^1] =>
            throw new InputException("--frequency-hz", $"the pattern covers {band[0]:G6} to {band[^1]:G6} Hz", "Give a frequency in that band."),
        _ => askedHz ?? throw new InputException("--frequency-hz", "the profile has no carrier_hz", "Give the frequency."),
    };
}
