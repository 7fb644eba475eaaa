using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>Finds the signal among all delays, for a UE whose clock offset is unknown, and shifts it into the window.</summary>
internal sealed class DelayLocator
{
    // An earlier arrival counts as the start if it is no further below the strongest than a blocked line of sight.
    private const double EarlierShare = 0.02;

    // Noise on one port exceeds its median by this factor in one delay of 10⁹.
    private const double ClearRatio = 30;

    private readonly SnapshotLayout _layout;
    private readonly ToneGrid _tones;
    private readonly BatchFft _fft;
    private readonly int[] _binOfTone;
    private readonly int[] _rowOfDelay;
    private readonly ComplexMatrix _work;
    private readonly ComplexMatrix _taper;
    private readonly ComplexMatrix _ramp;
    private readonly float[] _powers;

    public DelayLocator(SnapshotLayout layout)
    {
        (_layout, _tones) = (layout, ToneGrid.Of(layout));
        _binOfTone = [.. layout.FrequenciesHz.Select(f => (int)Math.Round((f - layout.FrequenciesHz[0]) / _tones.SpacingHz))];
        _fft = new((int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(_binOfTone[^1] + 1, layout.ToneCount)));
        _rowOfDelay = [.. Enumerable.Range(0, _fft.Length).Select(delay => _fft.RowOfBin(-delay))];
        (_work, _taper, _ramp, _powers) = (new(_fft.Length, layout.PortCount), new(layout.ToneCount, 1), new(1, layout.ToneCount), new float[_fft.Length]);
        for (int tone = 0; tone < layout.ToneCount; tone++)
            _taper[tone, 0] = 1 + Math.Cos(Math.Tau * (layout.FrequenciesHz[tone] - _tones.CentreHz) * _tones.TapS);
    }

    /// <summary>The delay of the first strong arrival, within half a period of zero, and whether it stands clear of the noise.</summary>
    public (double DelayS, bool IsClear) FirstArrival(in ComplexView tones, double lookBackS)
    {
        _work.Floats.Clear();
        for (int tone = 0; tone < tones.Rows; tone++)
            Kernels.ScaleRows(tones.Row(tone), _taper.Row(tone), _work.Row(_binOfTone[tone]));
        _fft.Transform(_work);
        int length = _fft.Length, peak = 0;
        double sum = 0, binS = 1 / (length * _tones.SpacingHz);
        for (int delay = 0; delay < length; delay++)
        {
            sum += _powers[delay] = Kernels.Energy(_work.RowFloats(_rowOfDelay[delay]));
            peak = _powers[delay] > _powers[peak] ? delay : peak;
        }

        int back = (int)Math.Min(lookBackS / binS, length / 4);
        while (back > 0 && _powers[(peak - back + length) % length] < Math.Max(EarlierShare * _powers[peak], 4 * sum / length))
            back--;
        double clearPower = _powers[peak] / ClearRatio;
        bool isClear = _powers.Count(power => power < clearPower) > length / 2;
        return (Math.IEEERemainder(peak - back, length) * binS, isClear);
    }

    /// <summary>The tones with a delay taken off.</summary>
    public ComplexView Advanced(in ComplexView tones, double delayS)
    {
        ComplexView ramp = _ramp, advanced = _work.Slice(0, tones.Rows);
        for (int tone = 0; tone < tones.Rows; tone++)
            ramp[0, tone] = ComplexMath.Phasor(Math.Tau * (_layout.FrequenciesHz[tone] - _tones.CentreHz) * delayS);
        Kernels.ScaleRows(tones, ramp, advanced);
        return advanced;
    }
}
