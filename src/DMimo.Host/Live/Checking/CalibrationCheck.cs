using System.Text.Json.Nodes;
using DMimo.Sounding;
using static System.FormattableString;

namespace DMimo.Host;

/// <summary>Tests that a profile's calibration loads, is recent, and is for the frequency that the receivers are on.</summary>
internal sealed class CalibrationCheck(Profile profile, StageContext context, double maxAgeH, Action<string> complain)
{
    /// <param name="carriersHz">The frequency that each AP reported.</param>
    /// <param name="recording">The recording that is checked, at whose time the age is taken; null for now.</param>
    public async Task<CalibrationHealth?> RunAsync(IReadOnlyList<double?> carriersHz, string? recording)
    {
        if (!profile.IsCalibrated)
            return null;
        string path = profile.Calibrations.Select(choice => choice.ToJson()["recording"]).OfType<JsonNode>().FirstOrDefault()?.ToString() ?? "";
        try
        {
            // Whatever a run would warn of is a problem here.
            var warnings = new HashSet<string>();
            await using var stages = new StageSet(profile, context with { OnWarning = warning => warnings.Add(warning.Text) });
            foreach (AccessPoint ap in profile.Site.Aps)
                stages.CreateCalibration(ap);
            warnings.ToList().ForEach(complain);
            return new(path, AgeOf(path, recording), CarrierOf(path, carriersHz));
        }
        catch (InputException error)
        {
            complain($"The calibration is unusable: {error.Message}");
            return new(path, null, null);
        }
    }

    private static DateTimeOffset? TimeOf(string path) => CapturedRecording.TryOpen(path)?.Start
        ?? (Directory.Exists(path) ? Directory.GetFiles(path) : File.Exists(path) ? [path] : []).Max(file => (DateTimeOffset?)File.GetLastWriteTimeUtc(file));

    private double? AgeOf(string path, string? recording)
    {
        if ((recording is null ? context.Time.GetUtcNow() : TimeOf(recording)) - TimeOf(path) is not { } age)
            return null;
        double hours = Math.Round(Math.Abs(age.TotalHours), 2);
        if (Math.Abs(age.TotalHours) > maxAgeH)
            complain(Invariant($"The calibration is {hours:0.##} hours old, and the limit is {maxAgeH}. Record it again."));
        return hours;
    }

    private double? CarrierOf(string path, IReadOnlyList<double?> carriersHz)
    {
        var captured = CapturedRecording.TryOpen(path);
        RecordedStream[] streams = [.. captured?.StreamsOf(profile.Site, isCalibration: false, (_, _, _) => { }).Where(stream => stream.Segments.Count > 0) ?? []];
        foreach (RecordedStream stream in streams)
        {
            if (stream.Segments[0].Format.CarrierHz is var thenHz && carriersHz[stream.Ap.Index] is { } nowHz && nowHz != thenHz)
                complain(Invariant($"AP '{stream.Ap.Id}' is on {nowHz:0.###} Hz, and was calibrated at {thenHz:0.###} Hz. Record the calibration again."));
        }

        return streams.FirstOrDefault()?.Segments[0].Format.CarrierHz;
    }
}
