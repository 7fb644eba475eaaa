using System.Text.Json;
using DMimo.Formats.Results;

namespace DMimo.Reporting;

/// <summary>Reads report.json.</summary>
internal static class DigestReader
{
    public static Digest Read(string path, int apCount) => ResultJson.Read(path, "Replay the recording, or remove this file for a shorter report.", root =>
    {
        ResultJson.CheckVersion(path, root.Get("version").GetDouble(), ResultFiles.VersionOf(ResultFiles.Digest));
        var digest = new Digest(
            root.List("aps", ap => new ApDigest(ap.Get("stride").GetInt64(), ap.List("samples", ReadSample))),
            root.List("activity", stretch => new Stretch(stretch.Number("from_s"), stretch.Number("to_s"), stretch.Number("steps"), stretch.Numbers("selected"), stretch.Numbers("reported"))),
            root.List("bounds", bound => new BoundSample(bound.Number("time_s"), bound.Get("track").GetInt32(), bound.Number("peb_m"))),
            root.Has("map") ? ReadMap(root.Get("map")) : null);
        return digest.Aps.Count == apCount && digest.Activity.Count > 0 && digest.Activity.All(stretch => stretch.Selected.Length == apCount && stretch.Reported.Length == apCount)
            ? digest
            : throw new FormatException("it is not of the APs in summary.json");
    });

    private static BoundMap ReadMap(JsonElement json)
    {
        var map = new BoundMap(json.Number("height_m"), json.Number("snr_db"), json.Get("columns").GetInt32(), json.Numbers("peb_m"));
        return map.Columns >= 2 && map.PebM.Length >= 2L * map.Columns ? map : throw new FormatException("the map has too few points");
    }

    private static ChannelSample ReadSample(JsonElement json)
    {
        byte[] packed = json.Get("paths").GetBytesFromBase64();
        var paths = new PathSample[packed.Length / PathSample.Bytes];
        for (int i = 0; i < paths.Length; i++)
            paths[i] = PathSample.Unpack(packed.AsSpan(PathSample.Bytes * i));
        ProfileSample? profile = json.Has("below_peak") ? new(json.Number("first_ns"), json.Number("tap_ns"), json.Number("peak_db"), json.Get("below_peak").GetBytesFromBase64()) : null;
        return new(json.Number("time_s"), paths, profile)
        {
            PathCount = json.Number("path_count"),
            ExplainedShare = json.Number("explained_share"),
            KFactorDb = json.Number("k_factor_db"),
            DelaySpreadNs = json.Number("delay_spread_ns"),
            AzimuthSpreadDeg = json.Number("azimuth_spread_deg"),
            PolarSpreadDeg = json.Number("polar_spread_deg"),
        };
    }
}
