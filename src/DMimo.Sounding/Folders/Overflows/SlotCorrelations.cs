using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>
/// How each of a run of slots correlates with those after it. That depends on the ports' order, on their receivers and on
/// the directions of arrival, but on neither delay nor common phase, so it changes slowly as the UE moves.
/// </summary>
internal sealed class SlotCorrelations
{
    // Enough for every pair of a 16-port panel; it bounds the work for larger ones.
    private const int MostLag = 16;

    private readonly Complex[,] _products;
    private readonly int _ports;

    /// <param name="values">I and Q, from the start of a slot.</param>
    /// <param name="format">The signal.</param>
    public SlotCorrelations(ReadOnlySpan<short> values, SounderFormat format)
    {
        _ports = format.Layout.PortCount;
        var slots = new Complex[values.Length / 2 / format.SlotSamples][];
        for (int slot = 0; slot < slots.Length; slot++)
            slots[slot] = WithoutMean(values.Slice(2 * slot * format.SlotSamples, 2 * format.SlotSamples));

        // Against the total power, a channel of mere noise has small correlations, and so hardly counts.
        double power = slots.Average(slot => ComplexMath.Dot(slot, slot).Real);
        _products = new Complex[slots.Length, Math.Min(MostLag, _ports - 1)];
        for (int slot = 0; slot < slots.Length && power > 0; slot++)
        {
            for (int lag = 1; lag <= _products.GetLength(1) && slot + lag < slots.Length; lag++)
                _products[slot, lag - 1] = ComplexMath.Dot(slots[slot], slots[slot + lag]) / power;
        }
    }

    /// <summary>The correlations between the ports of a snapshot, if it began at this slot.</summary>
    public Complex[] OfSnapshotAt(int firstSlot)
    {
        var pairs = new List<Complex>();
        for (int port = 0; port < _ports; port++)
        {
            for (int lag = 1; lag <= _products.GetLength(1) && port + lag < _ports; lag++)
                pairs.Add(_products[firstSlot + port, lag - 1]);
        }

        return [.. pairs];
    }

    // A receiver's DC offset is alike in all slots, and would make every order fit.
    private static Complex[] WithoutMean(ReadOnlySpan<short> values)
    {
        var samples = new Complex[values.Length / 2];
        Complex sum = 0;
        for (int n = 0; n < samples.Length; n++)
            sum += samples[n] = new(values[2 * n], values[2 * n + 1]);
        return Array.ConvertAll(samples, sample => sample - sum / samples.Length);
    }
}
