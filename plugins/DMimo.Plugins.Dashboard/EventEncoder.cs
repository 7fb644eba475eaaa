using System.Buffers;
using System.Text.Json;
using DMimo.Formats.Results;
using DMimo.Reporting;

namespace DMimo.Plugins.Dashboard;

/// <summary>The server-sent events that the page draws. They are private to the page and may change; programs take the JSON lines.</summary>
internal sealed class EventEncoder(Site site, LiveState state, RunControl control)
{
    private const int MostRays = 8;
    private const int MostTaps = 96;

    // APs that report in turn are not silent in between.
    private const double SilentAfterS = 1;

    private readonly string _runId = Guid.NewGuid().ToString("N");
    private readonly Lock _lock = new();
    private Frame? _shared;

    public byte[] Site() => Event("event: site\n"u8, json =>
    {
        json.WriteString("run", _runId);
        json.Vector("min", site.Area.MinM, 3).Vector("max", site.Area.MaxM, 3).WriteStartArray("aps");
        foreach (AccessPoint ap in site.Aps)
        {
            json.WriteStartObject();
            json.WriteString("id", ap.Id);
            json.Vector("position", ap.PositionM, 3).Vector("facing", ap.Array is null && ap.Orientation == Mat3.Identity ? default : ap.Orientation * new Vec3(1, 0, 0), 2).WriteEndObject();
        }

        json.WriteEndArray();
    });

    /// <summary>The present frame. It is the same array, for all browsers, until there is news or a second has passed.</summary>
    public byte[] Latest(bool isFinished)
    {
        lock (_lock)
        {
            (Moment now, int? limit) = (state.Now(), control.ActiveAps);
            if (_shared is null || _shared.Moment.Steps != now.Steps || _shared.Limit != limit || isFinished || (now.Elapsed - _shared.Moment.Elapsed).TotalSeconds > 1)
                _shared = new(now, limit, Event("event: frame\n"u8, json => WriteFrame(json, now, limit, isFinished)));
            return _shared.Bytes;
        }
    }

    private static byte[] Event(ReadOnlySpan<byte> header, Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>(8192);
        bytes.Write(header);
        bytes.Write("data: "u8);
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        bytes.Write("\n\n"u8);
        return bytes.WrittenSpan.ToArray();
    }

    private void WriteFrame(Utf8JsonWriter json, Moment now, int? limit, bool isFinished)
    {
        json.WriteBoolean("finished", isFinished);
        json.Number("limit", limit, 0).Number("steps", now.Steps, 0).Number("dropped", now.Dropped, 0).Number("elapsed", now.Elapsed.TotalSeconds, 3).Number("idle", now.Idle.TotalSeconds, 1);
        if (now.Latest is not { } step)
            return;
        json.Number("time", step.TimeS, 3).Number("latency", step.Latency.TotalMilliseconds, 2).Number("worstLatency", now.WorstLatency.TotalMilliseconds, 2).WriteStartArray("tracks");
        foreach (Track track in step.Tracks)
        {
            Mat3 covariance = track.Position.CovarianceM2;
            json.WriteStartObject();
            json.Number("label", track.Label, 0).Vector("position", track.Position.MeanM, 3).Number("speed", track.VelocityMPerS.Length, 2)
                .Numbers("covariance", [covariance.X.X, covariance.X.Y, covariance.Y.Y], 9).WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("aps");
        bool[] isActive = new bool[now.Aps.Length];
        foreach (AccessPoint ap in step.SelectedAps)
            isActive[ap.Index] = true;
        for (int ap = 0; ap < now.Aps.Length; ap++)
        {
            json.WriteStartObject();
            json.Number("missed", now.Aps[ap].Missed, 0);
            if (isActive[ap] && now.Aps[ap] is { Report: { } report, Step: { } then } && step.TimeS - then.TimeS <= SilentAfterS)
                WriteReport(json, report, then);
            else
                json.WriteString("health", isActive[ap] ? "silent" : "off");
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteReport(Utf8JsonWriter json, ApReport report, StepResult step)
    {
        List<Measurement> direct = [];
        foreach (ProxyMeasurement proxy in step.Proxies)
        {
            foreach ((AccessPoint ap, Measurement measurement) in proxy.Support)
            {
                if (ap.Index == report.Ap.Index)
                    direct.Add(measurement);
            }
        }

        json.WriteString("health", direct.Count > 0 ? "ok" : report.Paths.Paths.Count > 0 ? "indirect" : "empty");
        json.Number("paths", report.Paths.Paths.Count, 0).Number("snr", report.Paths.Paths.Column(path => path.SnrDb ?? double.NaN).Quantile(1), 0).WriteStartArray("rays");
        List<Measurement> others = [.. report.Measurements.Where(measurement => !direct.Exists(used => ReferenceEquals(used.Path, measurement.Path)))];
        others.Sort((a, b) => (b.Path.PowerDb ?? 0).CompareTo(a.Path.PowerDb ?? 0));
        foreach (Measurement measurement in others.Take(MostRays))
            WriteRay(json, report.Ap, measurement, isDirect: false);
        foreach (Measurement measurement in direct)
            WriteRay(json, report.Ap, measurement, isDirect: true);
        json.WriteEndArray();
        json.Numbers("delays", report.Paths.Paths.Column(path => 1e9 * path.DelayS ?? double.NaN), 1);
        if (report.Paths.Profile is not { Powers.IsEmpty: false } profile)
            return;
        (double firstNs, double tapNs, double[] levelsDb) = ProfileLevels.Of(profile, MostTaps);
        json.Number("explained", profile.ExplainedShare, 2).Number("firstDelay", firstNs, 2).Number("tap", tapNs, 4).Numbers("levels", levelsDb, 0);
    }

    private void WriteRay(Utf8JsonWriter json, AccessPoint ap, Measurement measurement, bool isDirect)
    {
        json.WriteStartObject();
        json.WriteBoolean("direct", isDirect);
        json.Number("range", site.Synchronisation == Synchronisation.Ue ? measurement.Range?.ValueM : null, 2);
        if ((measurement.Heading ?? (measurement.Path.PhiRad is { } phi ? ap.Orientation * new Direction(measurement.Path.ThetaRad ?? Math.PI / 2, phi).Unit : null)) is { } heading)
            json.Vector("heading", heading, 3);
        json.WriteEndObject();
    }

    private sealed record Frame(Moment Moment, int? Limit, byte[] Bytes);
}
