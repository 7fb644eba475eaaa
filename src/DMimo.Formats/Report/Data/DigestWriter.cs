using System.Text.Json;
using DMimo.Formats.Results;

namespace DMimo.Formats.Report;

/// <summary>Writes report.json, which <see cref="DigestReader"/> reads.</summary>
internal static class DigestWriter
{
    public static void Write(string path, Digest digest)
    {
        using FileStream file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { SkipValidation = true });
        json.WriteStartObject();
        json.WriteNumber("version", ResultFiles.VersionOf(ResultFiles.Digest));
        json.List("activity", digest.Activity, stretch =>
        {
            json.Number("from_s", stretch.FromS, 9).Number("to_s", stretch.ToS, 9).Number("steps", stretch.Steps, 0);
            json.Numbers("selected", stretch.Selected, 0).Numbers("reported", stretch.Reported, 0);
        });
        json.List("bounds", digest.Bounds, bound => json.Number("time_s", bound.TimeS, 9).Number("track", bound.Track, 0).Number("peb_m", bound.PebM, 9));
        if (digest.Map is { } map)
        {
            json.WriteStartObject("map");
            json.Number("height_m", map.HeightM, 3).Number("snr_db", map.SnrDb, 2).Number("columns", map.Columns, 0).Numbers("peb_m", map.PebM, 9).WriteEndObject();
        }

        json.List("aps", digest.Aps, ap => json.Number("stride", ap.Stride, 0).List("samples", ap.Samples, sample => Write(json, sample)));
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ChannelSample sample)
    {
        json.Number("time_s", sample.TimeS, 9).Number("path_count", sample.PathCount, 0).Number("explained_share", sample.ExplainedShare, 4).Number("k_factor_db", sample.KFactorDb, 2)
            .Number("delay_spread_ns", sample.DelaySpreadNs, 3).Number("azimuth_spread_deg", sample.AzimuthSpreadDeg, 2).Number("polar_spread_deg", sample.PolarSpreadDeg, 2);
        json.WriteStartArray("paths");
        foreach (PathSample path in sample.Paths)
            json.Value(path.DelayNs, 3).Value(path.ThetaDeg, 1).Value(path.PhiDeg, 1).Value(path.PowerDb, 1);
        json.WriteEndArray();
        if (sample.Profile is { } profile)
            json.Number("first_ns", profile.FirstNs, 3).Number("tap_ns", profile.TapNs, 6).Number("peak_db", profile.PeakDb, 1).WriteBase64String("below_peak", profile.BelowPeak);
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
