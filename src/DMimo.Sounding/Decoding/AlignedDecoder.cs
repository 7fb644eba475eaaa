using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>
/// Gives each snapshot of a cable recording the common phase and delay of the first. Free-running oscillators change both from
/// one snapshot to the next, and the calibrator's average would otherwise cancel.
/// </summary>
internal sealed class AlignedDecoder(ISnapshotDecoder inner) : ISnapshotDecoder
{
    private Complex[][]? _first;

    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        Snapshot snapshot = inner.Decode(envelope, bytes);
        if (snapshot.Layout.IsPhaseCoherent || Kernels.Energy(snapshot.Parts) is not (> 0 and < float.PositiveInfinity))
            return snapshot;
        Complex[][] tones = [.. Enumerable.Range(0, snapshot.Layout.ToneCount).Select(tone => Enumerable.Range(0, snapshot.Layout.PortCount).Select(port => snapshot[port, tone]).ToArray())];
        _first ??= tones;
        Complex[] change = [.. tones.Zip(_first, (now, first) => Sum(now.Zip(first, (a, b) => a * b.Conjugate())))];

        // Each longer lag refines the slope within the range that the one before leaves open.
        double slope = 0;
        for (int lag = 1; lag < change.Length * 0.75; lag *= 2)
            slope += (Sum(change.Skip(lag).Zip(change, (later, earlier) => later * earlier.Conjugate())) * ComplexMath.Phasor(-slope * lag)).Phase / lag;
        double phase = Sum(change.Select((value, tone) => value * ComplexMath.Phasor(-slope * tone))).Phase;
        for (int tone = 0; tone < tones.Length; tone++)
        {
            for (int port = 0; port < tones[tone].Length; port++)
                snapshot[port, tone] = tones[tone][port] * ComplexMath.Phasor(-phase - slope * tone);
        }

        return snapshot;
    }

    private static Complex Sum(IEnumerable<Complex> values) => values.Aggregate(Complex.Zero, Complex.Add);
}
