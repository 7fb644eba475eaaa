using DMimo.Dsp;

namespace DMimo.Plugins.ArrayFiles;

/// <summary>Turns the taps of an impulse response into the kept tones. Safe to use from several threads.</summary>
internal sealed class TapTransform
{
    private readonly BatchFft _fft;
    private readonly int[] _rowOfTone;
    private readonly ComplexMatrix _firstDelay;

    public TapTransform(int taps, KeptTones tones, double carrierHz, double firstDelayS)
    {
        _fft = new(taps);
        _rowOfTone = [.. tones.Indices.Select(_fft.RowOfBin)];

        // The taps are at baseband, so moving them turns each tone by its offset from the carrier.
        _firstDelay = ComplexMatrix.OfRow([.. tones.FrequenciesHz.Select(frequencyHz => ComplexMath.Phasor(-Math.Tau * (frequencyHz - carrierHz) * firstDelayS))]);
    }

    public int Taps => _fft.Length;

    /// <summary>Overwrites <paramref name="taps"/>.</summary>
    public void Apply(in ComplexView taps, Snapshot snapshot)
    {
        _fft.Transform(taps);
        Kernels.ScaleRows(taps, _firstDelay, ComplexView.Of(snapshot), _rowOfTone);
    }
}
