using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// The sounding front end of all radios: cuts the slots, removes the frequency offset, averages, takes out the Zadoff-Chu
/// sequence and finds the frame. It keeps nothing from one snapshot to the next, so a skipped step changes no other.
/// </summary>
internal sealed class FrontEnd(SoundingPlan plan, SampleFormat format) : ISnapshotDecoder
{
    private readonly SampleType _type = SampleType.Parse(format.DataType);
    private readonly SnapshotLayout _layout = plan.LayoutOf(format.SampleRateHz, format.CarrierHz);
    private readonly int _period = plan.Signal.FftSize;
    private readonly int _lowestBin = -(plan.Signal.Tones / 2);
    private readonly int _guard = plan.FrontEnd.GuardPeriods * plan.Signal.FftSize / 2;
    private readonly BatchFft _fft = new(plan.Signal.FftSize);
    private readonly ComplexMatrix _spectra = new(plan.Signal.FftSize, plan.Ports);
    private readonly float[] _values = new float[2 * plan.Chains * plan.SampleCount];
    private readonly Complex[][] _slots = [.. Enumerable.Range(0, plan.Ports).Select(_ => new Complex[plan.FrontEnd.Averages * plan.Signal.FftSize])];
    private readonly Complex[] _turns = new Complex[plan.FrontEnd.Averages * plan.Signal.FftSize];
    private readonly Complex[] _despreading = [.. Enumerable.Range(0, plan.Signal.Tones).Select(tone => ZadoffChu.At(tone, plan.Signal.Tones, plan.Signal.ZadoffChuRoot).Conjugate() / Math.Sqrt(plan.Signal.FftSize))];

    public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
    {
        _type.Normalise(bytes, _values);
        CutSlots();
        double offsetBins = FractionalOffsetBins();
        Average(offsetBins / _period);
        _fft.Transform(_spectra);
        int shift = WholeOffsetBins();
        var snapshot = new Snapshot(envelope, _layout);
        Despread(ComplexView.Of(snapshot), shift, (offsetBins + shift) * format.SampleRateHz / _period / format.CarrierHz);
        if (plan.FrontEnd.RemoveDc)
            FillIn(ComplexView.Of(snapshot), -_lowestBin - shift);
        if (plan.FrontEnd.SharedStart == SharedStart.None)
            FindFrame(ComplexView.Of(snapshot));
        return snapshot;
    }

    // The neighbours are turned by the channel's mean phase step, so that a long delay does not cancel them.
    private static void FillIn(in ComplexView tones, int lost)
    {
        if (lost < 1 || lost > tones.Rows - 2)
            return;
        Complex step = 0;
        for (int tone = 1; tone < tones.Rows; tone++)
        {
            for (int port = 0; port < tones.Columns; port++)
                step += tones[tone, port] * tones[tone - 1, port].Conjugate();
        }

        step = ComplexMath.Phasor(step.Phase);
        for (int port = 0; port < tones.Columns; port++)
            tones[lost, port] = (tones[lost - 1, port] * step + tones[lost + 1, port] * step.Conjugate()) / 2;
    }

    private int SlotStartOf(int port) => port % plan.Slots * plan.SlotSamples;

    private void CutSlots()
    {
        for (int port = 0; port < _slots.Length; port++)
        {
            Complex[] slot = _slots[port];
            Complex sum = 0;
            for (int n = 0, at = 2 * ((SlotStartOf(port) + _guard) * plan.Chains + port / plan.Slots); n < slot.Length; n++, at += 2 * plan.Chains)
                sum += slot[n] = new(_values[at], _values[at + 1]);
            for (int n = 0; n < slot.Length && plan.FrontEnd.RemoveDc; n++)
                slot[n] -= sum / slot.Length;
        }
    }

    // The phase by which each period leads the one before it (Moose, 1994), which is known only up to whole bins. It is taken
    // from a covariance, because a constant does not turn and would pull it towards zero.
    private double FractionalOffsetBins()
    {
        Complex lead = 0;
        foreach (Complex[] slot in _slots)
        {
            Complex later = 0, earlier = 0;
            for (int n = _period; n < slot.Length; n++)
                (lead, later, earlier) = (lead + slot[n] * slot[n - _period].Conjugate(), later + slot[n], earlier + slot[n - _period]);
            lead -= later * earlier.Conjugate() / Math.Max(1, slot.Length - _period);
        }

        return lead.Phase / Math.Tau;
    }

    // A slot is whole periods long, so every slot's samples fold onto the same places.
    private void Average(double cyclesPerSample)
    {
        for (int n = 0; n < _turns.Length; n++)
            _turns[n] = ComplexMath.Phasor(-Math.Tau * cyclesPerSample * n);
        ComplexView spectra = _spectra;
        for (int port = 0; port < _slots.Length; port++)
        {
            Complex start = ComplexMath.Phasor(-Math.Tau * cyclesPerSample * (SlotStartOf(port) + _guard)) / plan.FrontEnd.Averages;
            for (int first = 0; first < _period; first++)
            {
                Complex sum = 0;
                for (int n = first; n < _turns.Length; n += _period)
                    sum += _slots[port][n] * _turns[n];
                spectra[(first + _guard) % _period, port] = sum * start;
            }
        }
    }

    // To a Zadoff-Chu sequence a shift by whole bins looks like a delay. Only the edges of the band tell them apart.
    private int WholeOffsetBins()
    {
        int most = (int)Math.Min(Math.Round(plan.FrontEnd.MaxOffsetPpm * 1e-6 * format.CarrierHz * _period / format.SampleRateHz), (_period - _layout.ToneCount) / 2);
        if (most == 0 || plan.FrontEnd.SharedStart == SharedStart.All)
            return 0;
        double[] powers = [.. Enumerable.Range(_lowestBin - most, _layout.ToneCount + 2 * most).Select(bin => PowerOf(_fft.RowOfBin(bin)))];
        return Enumerable.Range(-most, 2 * most + 1).OrderBy(Math.Abs).MaxBy(shift => powers.Skip(most + shift).Take(_layout.ToneCount).Sum());
    }

    // One crystal makes both the carrier and the sample clock, so the carrier's relative offset also slides later slots in time.
    private void Despread(in ComplexView tones, int shift, double clockError)
    {
        ComplexView spectra = _spectra;
        for (int tone = 0; tone < tones.Rows; tone++)
        {
            int row = _fft.RowOfBin(_lowestBin + tone + shift);
            Complex slide = ComplexMath.Phasor(-Math.Tau * (_lowestBin + tone) * clockError * plan.SlotSamples / _period), factor = 0;
            for (int port = 0; port < tones.Columns; port++)
            {
                factor = port % plan.Slots == 0 ? _despreading[tone] : factor * slide;
                tones[tone, port] = spectra[row, port] * factor;
            }
        }
    }

    // Moves the strongest arrival, over all ports, to the first sample.
    private void FindFrame(in ComplexView tones)
    {
        _spectra.Floats.Clear();
        tones.CopyTo(_spectra.Slice(0, tones.Rows));
        _fft.Transform(_spectra);
        int frame = Enumerable.Range(0, _period).MaxBy(delay => PowerOf(_fft.RowOfBin(-delay)));
        for (int tone = 0; tone < tones.Rows; tone++)
        {
            Complex advance = ComplexMath.Phasor(Math.Tau * (_lowestBin + tone) * frame / _period);
            for (int port = 0; port < tones.Columns; port++)
                tones[tone, port] *= advance;
        }
    }

    private double PowerOf(int row) => Kernels.Energy(_spectra.RowFloats(row));
}
