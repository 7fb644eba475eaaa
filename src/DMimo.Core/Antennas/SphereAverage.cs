using System.Numerics;
using DMimo.Dsp;
using MathNet.Numerics.Integration;

namespace DMimo.Antennas;

internal static class SphereAverage
{
    /// <summary>The average port's gain over the sphere, by Gauss-Legendre quadrature in cos θ with <paramref name="order"/> rings.</summary>
    public static double Gain(ArrayPattern pattern, int order)
    {
        var rule = new GaussLegendreRule(-1, 1, order);
        var ring = new Complex[2 * order * 2 * pattern.PortCount];
        double sum = 0;
        for (int i = 0; i < order; i++)
        {
            pattern.EvaluateRing(Math.Acos(rule.GetAbscissa(i)), 2 * order, ring);
            sum += rule.GetWeight(i) * ComplexMath.Dot(ring, ring).Real;
        }

        return sum / (2 * 2 * order * pattern.PortCount);
    }
}
