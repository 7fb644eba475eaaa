using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>
/// A window of delay taps, one over the bandwidth apart. Cutting the tones down to it is a linear map, and a path's shape is
/// put through the same map, so the model stays exact while the data shrink from hundreds of tones to tens of taps.
/// Delays here count in taps from the window's start.
/// </summary>
internal sealed class DelayBasis
{
    /// <summary>Extra rows after the window: taps half a period away, where there is only noise.</summary>
    public const int NoiseTaps = 4;

    public const int GridPointsPerTap = 2;

    private const int Phases = 16;

    // Multipath beyond the window leaks into it, so the grid that describes the diffuse power goes on a little.
    private const int TapsBeyond = 2;

    private readonly ComplexMatrix _analysis;
    private readonly MirroredDft? _mirrored;
    private readonly ComplexMatrix _shapes; // rows [phase from −1, term], columns tap − delay from −Taps
    private readonly int _terms;

    public DelayBasis(SnapshotLayout layout, PatternTable pattern, int firstTap, int taps)
    {
        (Tones, FirstTap, Taps, _terms) = (ToneGrid.Of(layout), firstTap, taps, pattern.Terms);
        double[] turns = [.. layout.FrequenciesHz.Select(f => Math.Tau * (f - Tones.CentreHz) * Tones.TapS)];
        _analysis = Analysis(turns);
        _mirrored = MirroredDft.Suits(turns, taps) ? new(turns, firstTap, taps) : null;
        _shapes = Shapes(turns, layout, pattern);
        Grid = new(Tones.HasDelay ? GridPointsPerTap * (taps + TapsBeyond) : 1, taps);
        GridByTap = new(taps, Grid.Rows);
        for (int point = 0; point < Grid.Rows; point++)
        {
            ComplexView row = _shapes.Row((1 + point % GridPointsPerTap * Phases / GridPointsPerTap) * _terms);
            for (int tap = 0; tap < taps; tap++)
                GridByTap[tap, point] = Grid[point, tap] = row[0, Origin + tap - point / GridPointsPerTap];
        }

        IsReal = Enumerable.Range(0, turns.Length).All(tone =>
            Math.Abs(turns[tone] + turns[^(tone + 1)]) < 1e-9 && layout.ToneGains?[tone] == layout.ToneGains?[turns.Length - 1 - tone]);
    }

    public ToneGrid Tones { get; }

    public int FirstTap { get; }

    public int Taps { get; }

    /// <summary>The shape of a path at each point of a grid of delays.</summary>
    public ComplexMatrix Grid { get; }

    /// <summary>The transpose of <see cref="Grid"/>.</summary>
    public ComplexMatrix GridByTap { get; }

    /// <summary>Whether the grid's shapes are real, as they are when the band is symmetric.</summary>
    public bool IsReal { get; }

    /// <summary>About the memory that it holds.</summary>
    public long Bytes => sizeof(float) * ((long)_analysis.Floats.Length + _shapes.Floats.Length + 2 * Grid.Floats.Length);

    private int Origin => Taps + TapsBeyond;

    /// <summary>About the most memory that it takes while it is made.</summary>
    public static double BytesToMake(int tones, int taps, int terms) => 2.0 * sizeof(float) * tones * (3.0 * taps + (Phases + 3) * terms);

    /// <summary>Turns tones by ports into taps by ports, followed by the noise taps.</summary>
    public void ToTaps(in ComplexView tones, in ComplexView taps)
    {
        _mirrored?.Transform(tones, taps.Slice(0, Taps));
        int done = _mirrored is null ? 0 : Taps;
        Kernels.Multiply(_analysis.Slice(done, taps.Rows - done), tones, taps.Slice(done, taps.Rows - done));
    }

    /// <summary>A row with the shape of each frequency term at a delay from 0 to Taps − 1, then one with the slope of the first.</summary>
    public void ShapesAt(double delay, ComplexMatrix target)
    {
        int whole = (int)delay, phase = (int)((delay - whole) * Phases), half = target.RowLength / 2;
        Span<float> value = stackalloc float[4], slope = stackalloc float[4], floats = target.Floats;
        Polynomials.CubicWeights((float)((delay - whole) * Phases - phase), value, slope);
        Span<int> offsets = stackalloc int[4];
        for (int i = 0; i < 4; i++)
        {
            offsets[i] = (phase + i) * _terms * _shapes.RowLength + Origin - whole;
            slope[i] *= Tones.HasDelay ? Phases : 0;
        }

        ReadOnlySpan<float> table = _shapes.Floats;
        for (int part = 0; part < 2 * _terms; part++)
            Kernels.Blend(table[(part * _shapes.RowLength / 2)..], offsets, value, floats.Slice(part * half, half));
        for (int part = 0; part < 2; part++)
            Kernels.Blend(table[(part * _shapes.RowLength / 2)..], offsets, slope, floats.Slice((2 * _terms + part) * half, half));

        // Inner products run over the padding too.
        for (int at = Taps; at < floats.Length && Taps < half; at += half)
            floats.Slice(at, half - Taps).Clear();
    }

    private ComplexMatrix Analysis(double[] turns)
    {
        var analysis = new ComplexMatrix(Taps + NoiseTaps, turns.Length);
        ComplexView rows = analysis;
        for (int tone = 0; tone < turns.Length; tone++)
        {
            Complex step = ComplexMath.Phasor(turns[tone]), phasor = ComplexMath.Phasor(turns[tone] * FirstTap) / turns.Length;
            for (int tap = 0; tap < Taps; tap++, phasor *= step)
                rows[tap, tone] = phasor;

            // A Hann taper, scaled to pass the same noise, keeps the paths' side lobes out of the noise taps.
            double taper = Math.Sqrt(2.0 / 3) * (1 + Math.Cos(turns[tone]));
            for (int i = 0; i < NoiseTaps && Tones.HasDelay; i++)
                rows[Taps + i, tone] = taper / turns.Length * ComplexMath.Phasor(turns[tone] * (FirstTap + Taps / 2 + 0.5 / (Tones.SpacingHz * Tones.TapS) + 3 * i));
        }

        return analysis;
    }

    private ComplexMatrix Shapes(double[] turns, SnapshotLayout layout, PatternTable pattern)
    {
        var spectra = new ComplexMatrix((Phases + 3) * _terms, turns.Length);
        var lags = new ComplexMatrix(turns.Length, Origin + ComplexView.Pad(Taps));
        ComplexView spectrum = spectra, lag = lags;
        for (int tone = 0; tone < turns.Length; tone++)
        {
            Complex step = ComplexMath.Phasor(-turns[tone] / Phases);
            for (int term = 0; term < _terms; term++)
            {
                Complex phasor = step.Conjugate() * pattern.TermAt(term, layout.FrequenciesHz[tone]) * (layout.ToneGains?[tone] ?? 1) / turns.Length;
                for (int phase = 0; phase < Phases + 3; phase++, phasor *= step)
                    spectrum[phase * _terms + term, tone] = phasor;
            }

            Complex advance = ComplexMath.Phasor(turns[tone]), turned = ComplexMath.Phasor(-turns[tone] * Origin);
            for (int column = 0; column < lag.Columns; column++, turned *= advance)
                lag[tone, column] = turned;
        }

        var shapes = new ComplexMatrix(spectra.Rows, lags.Columns);
        Kernels.Multiply(spectra, lags, shapes);
        return shapes;
    }
}
