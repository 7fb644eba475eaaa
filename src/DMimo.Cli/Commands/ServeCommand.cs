using System.CommandLine;
using System.Net;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Cli;

internal sealed class ServeCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var recording = new Argument<string>("RECORDING") { Description = "A capture, or whatever the source of --profile reads.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("serve", "Plays a recording to the tcp source at its true pace, from when the first receiver connects.") { recording };
        var profile = new ProfileOptions(command, isRequired: false);
        Option<string> address = command.AddText("--address", "IP", "Where to listen. Anyone who can reach it gets the samples. [default: 127.0.0.1]");
        Option<string> port = command.AddText("--port", "PORT", $"The port; 0 takes a free one. [default: {TcpFrame.DefaultPort}]");
        Option<bool> loop = command.AddFlag("--loop", "Repeats the recording until Ctrl-C.");
        command.SetAction(async (parsed, cancellationToken) =>
        {
            var endPoint = new IPEndPoint(
                IPAddress.TryParse(parsed.GetValue(address) ?? "127.0.0.1", out IPAddress? ip) ? ip : throw new InputException(address.Name, "this is not an IP address", "Write it like 127.0.0.1."),
                ushort.TryParse(parsed.GetValue(port) ?? $"{TcpFrame.DefaultPort}", out ushort number) ? number : throw new InputException(port.Name, "this is not a port", "Give a number from 0 to 65535."));
            var warnings = new WarningLog(terminal);
            string path = parsed.GetValue(recording) ?? "";
            Profile? given = profile.PathOf(parsed) is null ? null : profile.Load(parsed).Resolve();
            await using StageSet? stages = given is null ? null : new(given, new(given.Site) { OnWarning = warnings.Add, Cancellation = cancellationToken });
            Playback playback = stages is null ? Playback.OfCapture(path, warnings.Add) : Playback.Of(path, stages.Source.Stage, given!.Site, warnings.Add);
            var server = new Server(TimeProvider.System, warnings.Add);
            try
            {
                await server.RunAsync(playback, parsed.GetValue(loop), endPoint, listening => terminal.Say($"Serving at {listening}"), cancellationToken);
            }
            catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
            {
                // Ctrl-C is the ordinary end of a loop.
            }

            terminal.Say($"Served {server.Steps} steps, at most {server.MostLate.TotalSeconds:0.000} s late; {server.Dropped} were dropped.");
            return Tool.Success;
        });
        return command;
    }
}
