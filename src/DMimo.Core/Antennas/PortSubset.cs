using System.Numerics;

namespace DMimo.Antennas;

/// <summary>Some ports of an array. They keep the coupling to the others, and the whole array's scale.</summary>
internal sealed class PortSubset(AntennaArray whole, int[] ports) : AntennaArray
{
    public override int PortCount => ports.Length;

    public override double MeanDelayS => whole.MeanDelayS;

    public override ArrayPattern At(double frequencyHz) => new Pattern(whole.At(frequencyHz), ports);

    private sealed class Pattern(ArrayPattern whole, int[] ports) : ArrayPattern
    {
        public override int PortCount => ports.Length;

        public override double HighestMode => whole.HighestMode;

        internal override double MeanGain => whole.MeanGain;

        public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
        {
            int width = 2 * whole.PortCount;
            Span<Complex> all = new Complex[3 * width];
            whole.Evaluate(direction, all[..width], all.Slice(width, byTheta.IsEmpty ? 0 : width), all.Slice(2 * width, byPhi.IsEmpty ? 0 : width));
            Pick(all, response);
            Pick(all[width..], byTheta);
            Pick(all[(2 * width)..], byPhi);
        }

        private void Pick(ReadOnlySpan<Complex> all, Span<Complex> target)
        {
            for (int i = 0; i < target.Length; i++)
                target[i] = all[i / ports.Length * whole.PortCount + ports[i % ports.Length]];
        }
    }
}
