using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Calibration;

/// <summary>The mean of one AP's snapshots through the cable, and how noisy that mean is.</summary>
internal sealed class ResponseAverage(SnapshotLayout layout)
{
    private readonly Complex[] _sums = new Complex[layout.ToneCount * layout.PortCount];
    private double _energy;
    private int _count;

    public SnapshotLayout Layout => layout;

    /// <summary>The variance of one value of the mean; 0 if a single snapshot cannot tell.</summary>
    public double NoiseVariance => _count > 1 ? Math.Max(0, _energy / (_count * _sums.Length) - MeanPower) / (_count - 1) : 0;

    public bool HasSignal => _count > 0 && MeanPower > 3 * NoiseVariance;

    private double MeanPower => ComplexMath.Dot(_sums, _sums).Real / ((double)_count * _count * _sums.Length);

    public Complex this[int port, int tone] => _sums[tone * layout.PortCount + port] / _count;

    /// <summary>Adds a snapshot, unless it is zeros or not finite.</summary>
    public void Add(Snapshot snapshot)
    {
        double energy = Kernels.Energy(snapshot.Parts);
        if (!(energy > 0 && double.IsFinite(energy)) || snapshot.Layout.ToneCount != layout.ToneCount)
            return;
        ComplexView values = ComplexView.Of(snapshot);
        for (int tone = 0, at = 0; tone < values.Rows; tone++)
        {
            for (int port = 0; port < values.Columns; port++)
                _sums[at++] += values[tone, port];
        }

        _energy += energy;
        _count++;
    }
}
