using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "Writes each track's speed to speeds.csv.")]
public sealed class SinkPlugin : Plugin<ISink, SinkSettings>
{
    public override ISink Create(SinkSettings settings, StageContext context)
    {
        string folder = context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes a file", "Give the run an output folder.");
        return new SpeedTable(settings, Path.Combine(folder, "speeds.csv"));
    }
}

public sealed class SinkSettings
{
    [Description("Slower tracks are left out."), Range(0, 1000.0)]
    public double LeastSpeedMS { get; init; }
}

internal sealed class SpeedTable : ISink, IDisposable
{
    private readonly SinkSettings _settings;
    private readonly StreamWriter _writer;

    public SpeedTable(SinkSettings settings, string path)
    {
        (_settings, _writer) = (settings, new(path));
        _writer.WriteLine("time_s,track,speed_m_s");
    }

    public async ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        foreach (Track track in result.Tracks.Where(track => track.VelocityMPerS.Length >= _settings.LeastSpeedMS))
            await _writer.WriteLineAsync(FormattableString.Invariant($"{result.TimeS},{track.Label},{track.VelocityMPerS.Length:F3}"));
    }

    // The host moves the file to the user's folder after this, so it must be whole and closed.
    public ValueTask CompleteAsync() => _writer.DisposeAsync();

    public void Dispose() => _writer.Dispose();
}
