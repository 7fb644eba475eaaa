using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>From its own <paramref name="Sequence"/> on, a node's snapshots were the steps from <paramref name="Step"/> on of the campaign that began at <paramref name="Epoch"/>.</summary>
internal sealed record Placement(long Sequence, long Step, DateTimeOffset Epoch)
{
    /// <summary>What is added to the node's own sequence, to count from the start of an earlier campaign on the same trigger.</summary>
    public long OffsetFrom(DateTimeOffset start, double rateHz) => Step - Sequence + (long)Math.Round((Epoch - start).TotalSeconds * rateHz);
}

/// <summary>Where a node's recording lies in its campaign, which ties it to those of the other nodes. Safe from any thread.</summary>
internal sealed class Placements
{
    private readonly ConcurrentQueue<Placement> _all = new();

    public static IReadOnlyList<Placement> Read(MetaSection global) => [.. global.Sections(CaptureKeys.Placements).Select(entry => new Placement(
        entry.Count(CaptureKeys.Sequence, 0, 1L << 48) ?? throw entry.Missing(CaptureKeys.Sequence),
        entry.Count(CaptureKeys.Step, 0, 1L << 48) ?? throw entry.Missing(CaptureKeys.Step),
        DateTimeOffset.TryParse(entry.Text(CaptureKeys.Epoch), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset epoch)
            ? epoch
            : throw entry.Missing(CaptureKeys.Epoch)))];

    public void Add(Placement placement) => _all.Enqueue(placement);

    public JsonArray ToJson() => [.. _all.Select(placement => new JsonObject
    {
        [CaptureKeys.Sequence] = placement.Sequence,
        [CaptureKeys.Step] = placement.Step,
        [CaptureKeys.Epoch] = placement.Epoch.UtcDateTime.ToString("O", CultureInfo.InvariantCulture),
    })];
}
