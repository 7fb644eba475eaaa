using System.CommandLine;
using DMimo.Formats.SigMf;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Cli;

internal sealed class WaveformCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("waveform", "Writes the signal that the sender repeats for a profile's source.");
        var options = new ProfileOptions(command);
        Option<string> output = command.With(new Option<string>("--out") { Description = "The file of raw samples. A .sigmf-data file gets its metadata too.", HelpName = "FILE", Required = true });
        Option<string> format = command.AddText("--format", "cf32|ci16|ci8", "The sample type, little-endian. [default: ci8 for hackrf, else cf32]").AcceptOnlyFromAmong("cf32", "ci16", "ci8");
        Option<int?> periods = command.AddCount("--periods", "The periods in the file. [default: 1]");
        command.SetAction(parsed =>
        {
            Profile profile = options.Load(parsed).Resolve();
            StageChoice source = profile[Stage.Source];
            var signal = source.Settings as SignalSettings
                ?? throw new InputException(profile.PlaceOf("source.plugin"), $"the source '{source.Plugin.Name}' has no sounding signal", "Use a profile for openucs, tcp, soapy or hackrf.");
            profile.CreateSource(terminal.Warn);
            string name = parsed.GetValue(format) ?? (source.Plugin.Name == "hackrf" ? "ci8" : "cf32"), path = parsed.GetRequiredValue(output);
            var type = SampleType.Parse($"{name}_le");
            void Write(string target) => Waveform.Write(target, signal, profile.Site.CarrierHz!.Value, type, parsed.GetValue(periods) ?? 1);
            WaveformFile.Write(path, new(profile.Inputs), Waveform.PeriodOf(signal, type), Write);
            terminal.Say($"Wrote {Path.GetFullPath(path)} as {type.Name}. Repeat it without a break at {signal.SampleRateHz:0.###} samples a second, on {profile.Site.CarrierHz:0.###} Hz.");
            return Tool.Success;
        });
        return command;
    }
}
