using System.Buffers;
using System.Text.Json;
using DMimo.Formats.Results;

namespace DMimo.Plugins.JsonLines;

/// <summary>Turns a step into one line of JSON, in a buffer that the next call reuses.</summary>
internal sealed class LineEncoder
{
    private const int Version = 1;

    private readonly ArrayBufferWriter<byte> _line = new();

    public ReadOnlySpan<byte> Encode(StepResult result)
    {
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteNumber("step", result.Sequence);
            json.WriteNumber("time_s", result.TimeS);
            json.Number("latency_s", result.Latency.TotalSeconds, 6).WriteStartArray("tracks");
            foreach (Track track in result.Tracks)
            {
                Mat3 covariance = track.Position.CovarianceM2;
                json.WriteStartObject();
                json.WriteNumber("track", track.Label);
                json.Vector("position_m", track.Position.MeanM, 5).Vector("velocity_m_s", track.VelocityMPerS, 4).WriteStartArray("covariance_m2");
                for (int entry = 0; entry < 9; entry++)
                    json.Value(covariance[Math.Min(entry / 3, entry % 3), Math.Max(entry / 3, entry % 3)], 12);
                json.WriteEndArray();
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        _line.Write("\n"u8);
        return _line.WrittenSpan;
    }
}
