using System.Text.Json.Nodes;

namespace DMimo.Tests.Live.Rig;

/// <summary>One AP's part of a capture, read as docs/recordings.md describes it, without the product's reader.</summary>
internal sealed class Recorded(string output, int ap = 0)
{
    private readonly string _stem = Path.Combine(output, "recording", $"ap{ap}");

    public JsonNode Meta => JsonNode.Parse(File.ReadAllText(_stem + ".sigmf-meta"));

    public long Bytes => File.Exists(_stem + ".sigmf-data") ? new FileInfo(_stem + ".sigmf-data").Length : 0;

    /// <summary>The snapshots that the metadata vouch for.</summary>
    public int Count => File.Exists(_stem + ".sigmf-meta") ? (int)Meta["global"]["dmimo:snapshots"] : 0;

    public JsonNode[] Captures => Count > 0 ? [.. Meta["captures"].AsArray()] : [];

    public (long First, long Count, string Reason)[] Gaps =>
        [.. Meta["annotations"].AsArray().Select(gap => ((long)gap["dmimo:sequence"], (long)gap["dmimo:lost_snapshots"], (string)gap["core:comment"]))];

    public (long Sequence, byte[] Bytes)[] Snapshots
    {
        get
        {
            int samples = (int)Meta["global"]["dmimo:snapshot_samples"];
            JsonNode[] captures = Captures;
            return [.. File.ReadAllBytes(_stem + ".sigmf-data").Chunk((int)(Bytes / Count)).Select((bytes, index) =>
            {
                JsonNode capture = captures.Last(capture => (long)capture["core:sample_start"] <= index * samples);
                return ((long)capture["dmimo:sequence"] + index - (long)capture["core:sample_start"] / samples, bytes);
            })];
        }
    }
}
