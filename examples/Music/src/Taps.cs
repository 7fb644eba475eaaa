using System.Numerics;
using DMimo;
using NumFlat;
using NumFlat.SignalProcessing;

namespace Music;

/// <summary>A snapshot over delay, oversampled. It copies what it needs, because the snapshot is only lent.</summary>
internal sealed class Taps
{
    private const int Oversampling = 4;

    private readonly Mat<Complex> _values;

    public Taps(Snapshot snapshot)
    {
        (int ports, int tones) = (snapshot.Layout.PortCount, snapshot.Layout.ToneCount);
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)(Oversampling * tones));
        PeriodS = 1 / SpacingHz(snapshot.Layout);
        Powers = new double[count];
        _values = new(count, ports);

        // A Hamming window keeps a strong path's side lobes from passing for paths. Its scale undoes that of the transform.
        double[] window = [.. Enumerable.Range(0, tones).Select(tone => (1 - 0.46 / 0.54 * Math.Cos(Math.Tau * tone / (tones - 1))) * count / tones)];
        for (int port = 0; port < ports; port++)
        {
            Vec<Complex> column = _values.Cols[port];
            for (int tone = 0; tone < tones; tone++)
                column[tone] = window[tone] * snapshot[port, tone];
            column.IfftInplace();
            for (int tap = 0; tap < count; tap++)
                Powers[tap] += (column[tap] * Complex.Conjugate(column[tap])).Real / ports;
        }
    }

    public double PeriodS { get; }

    public double[] Powers { get; }

    public static bool Fits(SnapshotLayout layout) => layout.ToneCount >= 8
        && layout.FrequenciesHz.Index().All(tone => Math.Abs((tone.Item - layout.FrequenciesHz[0]) / SpacingHz(layout) - tone.Index) < 0.01);

    /// <summary>The peaks above a share of the highest, the strongest first. Zeros and NaN have none.</summary>
    public IEnumerable<int> Peaks(double floor)
    {
        double least = floor * Powers.Max();
        return Enumerable.Range(1, Powers.Length / 2)
            .Where(tap => Powers[tap] >= least && Powers[tap] > Powers[tap - 1] && Powers[tap] >= Powers[tap + 1]).OrderByDescending(tap => Powers[tap]);
    }

    /// <summary>The top of the parabola through a peak and its neighbours.</summary>
    public double DelayOf(int peak)
    {
        (double before, double top, double after) = (Powers[peak - 1], Powers[peak], Powers[peak + 1]);
        return (peak + 0.5 * (before - after) / (before - 2 * top + after)) * PeriodS / Powers.Length;
    }

    public Mat<Complex> CovarianceAround(int peak)
    {
        int first = Math.Max(0, peak - Oversampling / 2);
        Mat<Complex> near = _values.Submatrix(first, 0, Oversampling + 1, _values.ColCount).Transpose();
        return near * near.ConjugateTranspose();
    }

    private static double SpacingHz(SnapshotLayout layout) => (layout.FrequenciesHz[^1] - layout.FrequenciesHz[0]) / (layout.ToneCount - 1);
}
