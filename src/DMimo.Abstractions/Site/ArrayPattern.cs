using System.Numerics;

namespace DMimo;

/// <summary>An array's response at one frequency. Every span holds the V response of each port, then the H response of each.</summary>
public abstract class ArrayPattern
{
    /// <summary>The number of ports; each span is twice as long.</summary>
    public abstract int PortCount { get; }

    /// <summary>
    /// The highest angular harmonic that matters, which sets how finely the pattern is sampled. For ports up to r from
    /// the origin it is 2π·r/λ, plus one or two for the elements' own pattern.
    /// </summary>
    public abstract double HighestMode { get; }

    /// <summary>The average port's gain, averaged over the sphere.</summary>
    internal virtual double MeanGain
    {
        get
        {
            // Rings of equal area, several to each ripple of the power pattern.
            int rings = 4 * (int)Math.Ceiling(Math.Max(HighestMode, 8));
            var responses = new Complex[rings * 2 * PortCount];
            double sum = 0;
            for (int ring = 0; ring < rings; ring++)
            {
                EvaluateRing(Math.Acos(1 - (2.0 * ring + 1) / rings), rings, responses);
                sum += responses.Sum(value => value.Real * value.Real + value.Imaginary * value.Imaginary);
            }

            return sum / (rings * rings * PortCount);
        }
    }

    /// <summary>The response in a local direction, and its derivatives by θ and φ. Pass an empty span for a derivative that is not needed.</summary>
    public abstract void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default);

    /// <summary>The responses at <paramref name="count"/> azimuths from 0 around the circle. θ may lie past a pole.</summary>
    internal virtual void EvaluateRing(double thetaRad, int count, Span<Complex> responses)
    {
        int width = 2 * PortCount;
        for (int i = 0; i < count; i++)
            Evaluate(new(thetaRad, Math.Tau * i / count), responses.Slice(i * width, width));
    }
}
