using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Antennas;

/// <summary>A pattern of unit mean gain read from a fine table, for maps and searches that need it in very many directions.</summary>
internal sealed class TabulatedPattern(AntennaArray array, double frequencyHz) : ArrayPattern
{
    private const double StepRad = 0.3;

    // A larger table takes longer to fill than it saves.
    private const double MostBytes = 256 << 20;

    private readonly PatternTable _table = new(array, (frequencyHz, frequencyHz), StepRad);

    public override int PortCount => array.PortCount;

    public override double HighestMode => _table.HighestMode;

    internal override double MeanGain => 1;

    /// <summary>The table, or for a large array the pattern itself.</summary>
    public static ArrayPattern IfSmall(AntennaArray array, double frequencyHz)
    {
        ArrayPattern exact = array.At(frequencyHz);
        double bytes = PatternTable.BytesOf(exact, StepRad);
        return bytes <= Math.Min(MostBytes, array.MostTableGib * (1 << 30)) ? new TabulatedPattern(array, frequencyHz) : exact;
    }

    public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
    {
        int padded = ComplexView.Pad(PortCount), length = 4 * padded;
        Span<float> rows = stackalloc float[3 * length];
        _table.Evaluate(direction, rows[..length], rows.Slice(length, byTheta.IsEmpty ? 0 : length), rows.Slice(2 * length, byPhi.IsEmpty ? 0 : length));
        Widen(rows, padded, response);
        Widen(rows[length..], padded, byTheta);
        Widen(rows[(2 * length)..], padded, byPhi);
    }

    private static void Widen(ReadOnlySpan<float> rows, int padded, Span<Complex> target)
    {
        int ports = target.Length / 2;
        for (int port = 0; port < ports; port++)
        {
            target[port] = new(rows[port], rows[padded + port]);
            target[ports + port] = new(rows[2 * padded + port], rows[3 * padded + port]);
        }
    }
}
