using System.Numerics;
using DMimo;

namespace Music;

/// <summary>An array's responses over the half space in front of it, at the carrier. Lanes share it, so it never changes.</summary>
internal sealed class Manifold
{
    private const double GridRad = Math.PI / 36;
    private const double SameSourceRad = 0.35;
    private const double LeastFit = 0.7;

    private readonly ArrayPattern _pattern;
    private readonly Beam[] _grid;

    public Manifold(AntennaArray array, double carrierHz)
    {
        _pattern = array.At(carrierHz);
        _grid = [.. from theta in Enumerable.Range(1, 35) from phi in Enumerable.Range(-17, 35) select BeamTo(new(theta * GridRad, phi * GridRad))];

        const double StepHz = 1e6;
        var boresight = new Direction(Math.PI / 2, 0);
        OwnDelayS = -Dot(Response(_pattern, boresight), Response(array.At(carrierHz + StepHz), boresight)).Phase / (Math.Tau * StepHz);
    }

    /// <summary>The delay that the antennas add, from the slope of their phase.</summary>
    public double OwnDelayS { get; }

    /// <summary>The peaks of the MUSIC spectrum, at most one for each vector of the signal subspace.</summary>
    public List<Direction> DirectionsIn(Complex[][] subspace)
    {
        var found = new List<Direction>();
        foreach ((Beam beam, _) in _grid.Select(beam => (beam, Fit: beam.Fit(subspace))).Where(x => x.Fit > LeastFit).OrderByDescending(x => x.Fit))
        {
            bool IsNew(Direction direction) => found.All(other => (other.Unit - direction.Unit).Length > SameSourceRad);
            if (found.Count < subspace.Length && IsNew(beam.Direction) && Climb(beam, subspace) is var peak && IsNew(peak))
                found.Add(peak);
        }

        return found;
    }

    private static Complex[] Response(ArrayPattern pattern, Direction direction)
    {
        var response = new Complex[2 * pattern.PortCount];
        pattern.Evaluate(direction, response);
        return response;
    }

    private static Complex Dot(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += Complex.Conjugate(a[i]) * b[i];
        return sum;
    }

    // An array with one polarisation has no second vector.
    private static Complex[] Unit(Complex[] vector) => Math.Sqrt(Dot(vector, vector).Real) is > 1e-9 and var length ? [.. vector.Select(value => value / length)] : new Complex[vector.Length];

    private Direction Climb(Beam start, Complex[][] subspace)
    {
        Beam best = start;
        for (double step = GridRad / 2; step > GridRad / 50; step /= 2)
        {
            (double theta, double phi) = best.Direction;
            Beam[] around = [best, BeamTo(new(theta + step, phi)), BeamTo(new(theta - step, phi))];
            theta = (best = around.MaxBy(beam => beam.Fit(subspace))!).Direction.ThetaRad;
            around = [best, BeamTo(new(theta, phi + step)), BeamTo(new(theta, phi - step))];
            best = around.MaxBy(beam => beam.Fit(subspace))!;
        }

        return best.Direction;
    }

    private Beam BeamTo(Direction direction)
    {
        Complex[] response = Response(_pattern, direction), v = Unit(response[.._pattern.PortCount]), h = response[_pattern.PortCount..];
        Complex overlap = Dot(v, h);
        return new(direction, v, Unit([.. h.Zip(v, (own, other) => own - overlap * other)]));
    }

    /// <summary>An orthonormal basis of a direction's responses to all polarisations.</summary>
    private sealed record Beam(Direction Direction, Complex[] First, Complex[] Second)
    {
        /// <summary>The share of the best polarisation's response that lies in the subspace. The MUSIC spectrum is 1 / (1 − this).</summary>
        public double Fit(Complex[][] subspace)
        {
            (double a, Complex b, double c) = (0, 0, 0);
            foreach (Complex[] vector in subspace)
            {
                (Complex x, Complex y) = (Dot(vector, First), Dot(vector, Second));
                (a, b, c) = (a + (x * Complex.Conjugate(x)).Real, b + Complex.Conjugate(x) * y, c + (y * Complex.Conjugate(y)).Real);
            }

            return (a + c) / 2 + Math.Sqrt((a - c) * (a - c) / 4 + (b * Complex.Conjugate(b)).Real);
        }
    }
}
