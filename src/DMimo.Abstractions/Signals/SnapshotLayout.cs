namespace DMimo;

/// <summary>What the values of a snapshot stand for. Reuse one instance for like snapshots: stages key their tables on it.</summary>
public sealed class SnapshotLayout
{
    /// <summary>Describes snapshots of <paramref name="portCount"/> ports at rising, absolute frequencies.</summary>
    public SnapshotLayout(int portCount, IEnumerable<double> frequenciesHz)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(portCount);
        double[] tones = [.. frequenciesHz];
        if (tones.Length == 0 || !tones.All(double.IsFinite) || tones.Zip(tones.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new ArgumentException("Give at least one frequency, in rising order.", nameof(frequenciesHz));
        PortCount = portCount;
        FrequenciesHz = tones;
        BandHz = (tones[0], tones[^1]);
    }

    /// <summary>The number of ports.</summary>
    public int PortCount { get; }

    /// <summary>The frequency of each tone.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; }

    /// <summary>The number of tones.</summary>
    public int ToneCount => FrequenciesHz.Count;

    /// <summary>The band that holds the tones of every snapshot. Wider than this layout's own only where a source hops.</summary>
    public (double Low, double High) BandHz { get; init; }

    /// <summary>When each port of a switched array was sampled, after the snapshot's time. Null if all at once.</summary>
    public IReadOnlyList<double>? PortTimesS { get; init; }

    /// <summary>The real factor that is left on each tone where calibration could not undo a weak response. Null if all are 1.</summary>
    public IReadOnlyList<double>? ToneGains { get; init; }

    /// <summary>Whether the carrier's phase carries over from one snapshot to the next.</summary>
    public bool IsPhaseCoherent { get; init; }

    /// <summary>A copy with other <see cref="ToneGains"/>.</summary>
    public SnapshotLayout WithToneGains(IReadOnlyList<double> gains) =>
        new(PortCount, FrequenciesHz) { BandHz = BandHz, PortTimesS = PortTimesS, IsPhaseCoherent = IsPhaseCoherent, ToneGains = gains };
}
