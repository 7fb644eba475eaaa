using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Bounds;

/// <summary>The Fisher information of one path on its own parameters.</summary>
public static class PathInformation
{
    /// <summary>
    /// The equivalent FIM of (τ, θ, φ) with both polarisation weights unknown, <c>F_ξξ − F_ξα·F_αα⁺·F_αξ</c>, in seconds and radians.
    /// </summary>
    /// <param name="pattern">The array at the carrier.</param>
    /// <param name="direction">The local direction of the path.</param>
    /// <param name="weights">The field's components, scaled so that their squares are the SNR of all tones together at a port of unit gain.</param>
    /// <param name="effectiveBandwidthHz">The root of the spectrum's second central moment.</param>
    public static Mat3 Equivalent(ArrayPattern pattern, Direction direction, (Complex V, Complex H) weights, double effectiveBandwidthHz)
    {
        var terms = new PathTerms(pattern, direction, stackalloc Complex[6 * pattern.PortCount]);
        return terms.Equivalent(weights, effectiveBandwidthHz, stackalloc Complex[2 * pattern.PortCount]);
    }

    /// <summary>The root of the second central moment of tones of equal power.</summary>
    public static double EffectiveBandwidthHz(IReadOnlyList<double> frequenciesHz)
    {
        double meanHz = frequenciesHz.Average();
        return Math.Sqrt(frequenciesHz.Average(f => (f - meanHz) * (f - meanHz)));
    }
}

/// <summary>A pattern in one direction, prepared so that the weights can be projected out.</summary>
internal readonly ref struct PathTerms
{
    private readonly Span<Complex> _response;
    private readonly Span<Complex> _byTheta;
    private readonly Span<Complex> _byPhi;
    private readonly int _ports;

    public PathTerms(ArrayPattern pattern, Direction direction, Span<Complex> storage)
    {
        _ports = pattern.PortCount;
        _response = storage[..(2 * _ports)];
        _byTheta = storage.Slice(2 * _ports, 2 * _ports);
        _byPhi = storage.Slice(4 * _ports, 2 * _ports);
        pattern.Evaluate(direction, _response, _byTheta, _byPhi);
    }

    public Mat3 Equivalent((Complex V, Complex H) weights, double effectiveBandwidthHz, Span<Complex> scratch)
    {
        Span<Complex> theta = scratch[.._ports], phi = scratch.Slice(_ports, _ports);
        Combine(_response, weights, theta);
        double delay = Math.Pow(Math.Tau * effectiveBandwidthHz, 2) * ComplexMath.Dot(theta, theta).Real;
        Combine(_byTheta, weights, theta);
        Combine(_byPhi, weights, phi);

        // Projecting on what V and H cannot explain is the Schur complement with a pseudo-inverse. It also removes every
        // cross term of τ, whose derivative is the response itself times the distance from the spectrum's centre.
        Span<Complex> v = _response[.._ports], h = _response[_ports..], basis = stackalloc Complex[_ports];
        double least = 1e-12 * ComplexMath.Dot(_response, _response).Real;
        h.CopyTo(basis);
        Remove(v, least, theta, phi, basis);
        Remove(basis, least, theta, phi, default);
        double cross = ComplexMath.Dot(theta, phi).Real;
        return 2 * new Mat3(new(delay, 0, 0), new(0, ComplexMath.Dot(theta, theta).Real, cross), new(0, cross, ComplexMath.Dot(phi, phi).Real));
    }

    private static void Remove(ReadOnlySpan<Complex> along, double least, Span<Complex> first, Span<Complex> second, Span<Complex> third)
    {
        double energy = ComplexMath.Dot(along, along).Real;
        if (energy <= least)
            return;
        ComplexMath.AddScaled(first, -ComplexMath.Dot(along, first) / energy, along);
        ComplexMath.AddScaled(second, -ComplexMath.Dot(along, second) / energy, along);
        if (!third.IsEmpty)
            ComplexMath.AddScaled(third, -ComplexMath.Dot(along, third) / energy, along);
    }

    private void Combine(ReadOnlySpan<Complex> both, (Complex V, Complex H) weights, Span<Complex> target)
    {
        for (int port = 0; port < _ports; port++)
            target[port] = both[port] * weights.V + both[_ports + port] * weights.H;
    }
}
