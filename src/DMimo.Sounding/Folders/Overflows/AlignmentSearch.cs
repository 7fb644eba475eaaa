using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>What was found around one snapshot of a file.</summary>
/// <param name="Snapshot">Its number, counted from the file's first whole one.</param>
/// <param name="ShiftBytes">How much earlier than expected a snapshot starts, or null if that is unclear.</param>
/// <param name="HasMoved">Whether it is proved that none starts where expected.</param>
internal readonly record struct Probe(long Snapshot, long? ShiftBytes, bool HasMoved);

/// <summary>
/// Finds where snapshots start in the files of one process. The slots' start comes from <see cref="SlotBoundary"/>. The
/// first port is the slot from which the ports correlate as in the latest snapshot whose order is known. That snapshot is
/// carried forward in short strides, so that the UE has moved little when it is compared across a loss.
/// </summary>
internal sealed class AlignmentSearch(SounderFormat format)
{
    // A walking UE moves about 0.1 m in this time, which hardly turns it as seen from an AP.
    private const double StrideS = 0.1;

    // A cosine. Diffuse paths keep it well below 1 for the right order; a snapshot that is half right reaches a quarter.
    private const double LeastSimilarity = 0.5;

    // Ports that are alike make wrong orders fit too, so the best must lead all others clearly.
    private const double LeastLead = 0.25;

    // With few ports the similarity must be higher, so that random phases reach it no more often than this.
    private const double MostChance = 1e-4;

    // A probe needs only the likeliest start of a slot. A proof takes enough slots of each file to work in noise.
    private const int LeastProbeSlots = 8;
    private const int ProofSlots = 256;

    // Starts within this share of a slot are the same start. Noise makes two agree in under 2 % of the probes.
    private const double SameStartSlots = 1.0 / 128;

    private readonly int _ports = format.Layout.PortCount;
    private readonly int _slotBytes = format.SlotSamples * SounderFormat.BytesPerSample;
    private Dictionary<int, Complex[]> _known = [];

    public AlignmentSearch Copy() => new(format) { _known = _known };

    /// <summary>Takes the snapshot at this byte to be in the right order.</summary>
    public void Anchor(RecordedFile[] files, long startByte) => _known = files.ToDictionary(
        file => file.Ap.Index,
        file => new SlotCorrelations(Read(file, startByte, _ports), format).OfSnapshotAt(0));

    /// <summary>Whether the files' first snapshot seems to start at the start of a slot.</summary>
    public bool StartsWithSlot(RecordedFile[] files) => BoundaryOf(files, 0, _ports) is { OffsetSamples: 0 };

    /// <summary>The first byte of the files' first whole slot, if the samples prove it.</summary>
    public long? ProveSlotStart(RecordedFile[] files) =>
        BoundaryOf(files, 0, (int)Math.Min(ProofSlots, files.Min(file => file.Bytes) / _slotBytes)) is { IsProved: true } found
            ? found.OffsetSamples * SounderFormat.BytesPerSample
            : null;

    /// <summary>The first byte of the first whole snapshot in files that have no loss in them, if the samples prove it.</summary>
    public long? ProveSnapshotStart(RecordedFile[] files, long slotStartByte) => ProbedSnapshots(files, slotStartByte)
        .Select(snapshot => MatchOrder(files, slotStartByte + snapshot * format.SnapshotBytes) % format.SnapshotBytes)
        .FirstOrDefault(start => start is not null);

    /// <summary>Follows the ports' order through files whose first whole snapshot should start at this byte.</summary>
    public List<Probe> Walk(RecordedFile[] files, long skipBytes)
    {
        var probes = new List<Probe>();
        int offsetBefore = 0;
        foreach (long snapshot in ProbedSnapshots(files, skipBytes))
        {
            long expected = skipBytes + snapshot * format.SnapshotBytes, end = expected + format.SnapshotBytes;
            int slots = (int)Math.Min(Math.Max(_ports, LeastProbeSlots), end / _slotBytes);
            if (BoundaryOf(files, end - (long)slots * _slotBytes, slots) is not var (offset, isProved))
                continue;

            // A wrong start blends neighbouring ports, and blend after blend could slip by a port unnoticed.
            bool isCredible = isProved || IsSameStart(offset, 0) || IsSameStart(offset, offsetBefore);
            long earlyBytes = (_slotBytes - offset * SounderFormat.BytesPerSample) % _slotBytes;
            long? shiftBytes = isCredible ? expected - MatchOrder(files, expected - earlyBytes) : null;

            // An unproved start may be some samples off. But no order matches more than half a slot from the true one.
            bool isReordered = shiftBytes > _slotBytes / 2 && shiftBytes < format.SnapshotBytes - _slotBytes / 2;
            probes.Add(new(snapshot, shiftBytes, isReordered || (isProved && offset > 0)));
            offsetBefore = offset;
        }

        return probes;
    }

    private bool IsSameStart(int offset, int other) =>
        Math.Abs(Math.IEEERemainder(offset - other, format.SlotSamples)) <= SameStartSlots * format.SlotSamples;

    private IEnumerable<long> ProbedSnapshots(RecordedFile[] files, long skipBytes)
    {
        long last = (files.Min(file => file.Bytes) - skipBytes) / format.SnapshotBytes - 1;
        long stride = Math.Max(1, (long)(StrideS * format.Samples.SnapshotRateHz));
        for (long snapshot = 1; snapshot < last; snapshot += stride)
            yield return snapshot;
        if (last > 0)
            yield return last;
    }

    // Tries the slot at this byte, and those less than a snapshot before it, as the first port.
    private long? MatchOrder(RecordedFile[] files, long latestByte)
    {
        if (_ports == 1)
            return latestByte;
        long earliestByte = latestByte - (long)(_ports - 1) * _slotBytes;
        Dictionary<int, SlotCorrelations> found = files.ToDictionary(
            file => file.Ap.Index,
            file => new SlotCorrelations(Read(file, earliestByte, 2 * _ports - 1), format));
        int[] aps = [.. found.Keys.Where(ap => _known.TryGetValue(ap, out Complex[]? pairs) && pairs.Any(pair => pair != 0))];
        if (aps.Length == 0)
            return null;

        Complex[] known = [.. aps.SelectMany(ap => _known[ap])];
        (int Slot, double Similarity)[] ranked =
        [
            .. Enumerable.Range(0, _ports)
                .Select(slot => (slot, Cosine(known, [.. aps.SelectMany(ap => found[ap].OfSnapshotAt(slot))])))
                .OrderByDescending(order => order.Item2),
        ];
        if (ranked[0].Similarity < LeastSimilarityOf(aps) || ranked[0].Similarity - ranked[1].Similarity < LeastLead)
            return null;
        _known = found.ToDictionary(entry => entry.Key, entry => entry.Value.OfSnapshotAt(ranked[0].Slot));
        return earliestByte + (long)ranked[0].Slot * _slotBytes;
    }

    // Random phases exceed a similarity s with the chance (1 − s)^phases. A weak channel hardly adds to their number, and
    // half of the ports may be of a polarisation that is not sent.
    private double LeastSimilarityOf(int[] aps)
    {
        double[] weights = [.. aps.Select(ap => ComplexMath.Dot(_known[ap], _known[ap]).Real)];
        double channels = Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);
        return Math.Max(LeastSimilarity, 1 - Math.Pow(MostChance, 2 / (channels * (_ports - 1))));
    }

    private static double Cosine(Complex[] a, Complex[] b) =>
        ComplexMath.Dot(a, a).Real * ComplexMath.Dot(b, b).Real is > 0 and var powers
            ? ComplexMath.Dot(a, b).Real / Math.Sqrt(powers)
            : 0;

    private SlotBoundary? BoundaryOf(RecordedFile[] files, long startByte, int slots) =>
        SlotBoundary.Find(files.Select(file => Read(file, startByte, slots)), format);

    // A file that cannot be read gives zeros, which prove nothing. Whoever reads it for use tells the user.
    private short[] Read(RecordedFile file, long startByte, int slots)
    {
        short[] values = new short[2L * slots * format.SlotSamples];
        try
        {
            using var stream = new StretchStream(new(file.Ap, 0, 0, file.Path, startByte));
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Array.Clear(values);
        }

        return values;
    }
}
