using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>Predicts a tone of one snapshot from its neighbours on one side, whatever the delays of its paths.</summary>
internal sealed class TonePredictor
{
    private readonly Complex[] _filter = [1];

    /// <summary>Fits it by Burg's method.</summary>
    /// <param name="ports">The snapshot's values over the tones, scaled to a usual power of 1.</param>
    /// <param name="starts">The first tones of the windows to learn from, each of <paramref name="order"/> + 1 tones.</param>
    /// <param name="order">The number of neighbours.</param>
    public TonePredictor(Complex[][] ports, int[] starts, int order)
    {
        // No window counts for more than a usual one, or a single huge tone would decide the fit.
        const double MostPower = 2;
        for (int length = 1; length <= order; length++)
        {
            (Complex product, double energy) = (0, 0);
            foreach (Complex[] values in ports)
            {
                foreach (int start in starts)
                {
                    ReadOnlySpan<Complex> window = values.AsSpan(start, order + 1);
                    double weight = 1 / Math.Max(MostPower * window.Length, ComplexMath.Dot(window, window).Real);
                    Complex upward = Error(values, start + length, 1), downward = Error(values, start, -1);
                    product += weight * upward * downward.Conjugate();
                    energy += weight * (upward.Power() + downward.Power());
                }
            }

            Complex reflection = energy > 0 ? -2 * product / energy : 0;
            Complex[] padded = [.. _filter, 0];
            _filter = [.. padded.Select((value, i) => value + reflection * padded[^(i + 1)].Conjugate())];
        }
    }

    /// <summary>A tone less its prediction: from below if <paramref name="way"/> is 1, from above if −1.</summary>
    public Complex Error(Complex[] values, int tone, int way)
    {
        Complex error = 0;
        for (int i = 0; i < _filter.Length; i++)
            error += (way > 0 ? _filter[i] : _filter[i].Conjugate()) * values[tone - way * i];
        return error;
    }
}
