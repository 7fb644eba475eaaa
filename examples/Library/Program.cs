using System.Diagnostics.Metrics;
using DMimo;
using DMimo.Host;
using Microsoft.Extensions.Logging;

if (args is not [string profileFile, string recording])
{
    Console.Error.WriteLine("Usage: Library PROFILE RECORDING, or Library PROFILE --live");
    return 2;
}

if (recording == "--live")
{
    Profile live = ProfileDraft.Load(profileFile, PluginCatalogue.Load()).Resolve();
    var capture = new CaptureOptions { Duration = TimeSpan.FromSeconds(10) };
    CaptureResult result = await Pipeline.CaptureAsync(live, new RunOptions { OutputFolder = "walk" }, capture);
    Console.WriteLine($"{result.Steps} steps are in {result.RecordingFolder}, and {result.LostSnapshots.Sum()} snapshots were lost.");
    return 0;
}

long steps = 0;
using var listener = new MeterListener();
listener.InstrumentPublished = (instrument, _) =>
{
    if (instrument is { Meter.Name: "DMimo", Name: "dmimo.steps" })
        listener.EnableMeasurementEvents(instrument);
};
listener.SetMeasurementEventCallback<long>((_, count, _, _) => steps += count);
listener.Start();

Profile profile = ProfileDraft.Load(profileFile, PluginCatalogue.Load()).With("tracker.plugin", "kalman").Resolve();
using ILoggerFactory logging = LoggerFactory.Create(builder => builder.AddConsole());
var options = new RunOptions { Logger = logging.CreateLogger("dmimo") };

await foreach (StepResult step in Pipeline.StreamAsync(profile, recording, options))
{
    foreach (Track track in step.Tracks)
        Console.WriteLine($"{step.TimeS:F2} s: UE {track.Label} is at {track.Position.MeanM}");
}

Console.WriteLine($"{steps} steps");
return 0;
