using System.Text.Json;
using DMimo.Formats.Results;

namespace DMimo.Reporting;

/// <summary>Writes report.json, from which <see cref="DigestReader"/> gets back every digit, and so the same report.</summary>
internal static class DigestWriter
{
    public const string FileName = ResultFiles.Digest;

    public static void Write(string path, Digest digest)
    {
        using FileStream file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { SkipValidation = true });
        json.WriteStartObject();
        json.WriteNumber("version", ResultFiles.VersionOf(ResultFiles.Digest));
        json.List("activity", digest.Activity, stretch =>
        {
            json.Number("from_s", stretch.FromS).Number("to_s", stretch.ToS).Number("steps", stretch.Steps);
            json.Numbers("selected", stretch.Selected).Numbers("reported", stretch.Reported);
        });
        json.List("bounds", digest.Bounds, bound => json.Number("time_s", bound.TimeS).Number("track", bound.Track).Number("peb_m", bound.PebM));
        if (digest.Map is { } map)
        {
            json.WriteStartObject("map");
            json.Number("height_m", map.HeightM).Number("snr_db", map.SnrDb).Number("columns", map.Columns).Numbers("peb_m", map.PebM).WriteEndObject();
        }

        json.List("aps", digest.Aps, ap => json.Number("stride", ap.Stride).List("samples", ap.Samples, sample => Write(json, sample)));
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ChannelSample sample)
    {
        json.Number("time_s", sample.TimeS).Number("path_count", sample.PathCount).Number("explained_share", sample.ExplainedShare).Number("k_factor_db", sample.KFactorDb)
            .Number("delay_spread_ns", sample.DelaySpreadNs).Number("azimuth_spread_deg", sample.AzimuthSpreadDeg).Number("polar_spread_deg", sample.PolarSpreadDeg);
        byte[] paths = new byte[PathSample.Bytes * sample.Paths.Count];
        for (int i = 0; i < sample.Paths.Count; i++)
            sample.Paths[i].Pack(paths.AsSpan(PathSample.Bytes * i));
        json.WriteBase64String("paths", paths);
        if (sample.Profile is { } profile)
            json.Number("first_ns", profile.FirstNs).Number("tap_ns", profile.TapNs).Number("peak_db", profile.PeakDb).WriteBase64String("below_peak", profile.BelowPeak);
    }

    private static void List<T>(this Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
