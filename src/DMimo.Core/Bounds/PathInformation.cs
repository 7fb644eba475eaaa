using System.Numerics;
using DMimo.Dsp;
using MathNet.Numerics.LinearAlgebra;

namespace DMimo.Bounds;

/// <summary>
/// The Fisher information of one path on its own parameters, in seconds and radians. Weights are the field's V and H
/// components, scaled so that their squares are the SNR of all tones together at a port of unit gain.
/// </summary>
public static class PathInformation
{
    private const int Parameters = 7;

    /// <summary>The FIM of (τ, θ, φ, Re V, Im V, Re H, Im H), with the weights' phases at the centre of the spectrum.</summary>
    public static double[,] Full(ArrayPattern pattern, Direction direction, (Complex V, Complex H) weights, double effectiveBandwidthHz) =>
        Mixed(pattern, direction, weights, effectiveBandwidthHz, (1, 1, 1));

    /// <summary>
    /// Theorem 4: the mean of <see cref="Full"/> over a UE's tilt, where the field is (cos β·α_V, sin β·α_H) and the α are the
    /// unknown weights. The paper drops the V–H cross term, whose weight is I₂/I₀·sin(2μ)/2.
    /// </summary>
    public static double[,] TiltAveraged(ArrayPattern pattern, Direction direction, (Complex V, Complex H) alpha, double effectiveBandwidthHz, Tilt tilt, bool keepCrossTerm = true)
    {
        (double sine, double cosine) = Math.SinCos(2 * tilt.MeanRad);
        double coherence = tilt.Coherence, rho = coherence * cosine;
        return Mixed(pattern, direction, alpha, effectiveBandwidthHz, ((1 + rho) / 2, (1 - rho) / 2, keepCrossTerm ? coherence * sine / 2 : 0));
    }

    /// <summary>The equivalent FIM of (τ, θ, φ) from a full one: <c>F_ξξ − F_ξα·F_αα⁺·F_αξ</c>.</summary>
    public static Mat3 Equivalent(double[,] full)
    {
        Matrix<double> all = Matrix<double>.Build.DenseOfArray(full), cross = all.SubMatrix(0, 3, 3, 4);
        Matrix<double> f = all.SubMatrix(0, 3, 0, 3) - cross * all.SubMatrix(3, 4, 3, 4).PseudoInverse() * cross.Transpose();
        return new(new(f[0, 0], f[0, 1], f[0, 2]), new(f[1, 0], f[1, 1], f[1, 2]), new(f[2, 0], f[2, 1], f[2, 2]));
    }

    /// <summary>The same equivalent FIM directly, which is faster and keeps more digits.</summary>
    internal static Mat3 Equivalent(ArrayPattern pattern, Direction direction, (Complex V, Complex H) weights, double effectiveBandwidthHz)
    {
        int ports = pattern.PortCount;
        Span<Complex> storage = ports <= 128 ? stackalloc Complex[7 * ports] : new Complex[7 * ports];
        Span<Complex> response = storage[..(2 * ports)], byTheta = storage.Slice(2 * ports, 2 * ports), byPhi = storage.Slice(4 * ports, 2 * ports), signal = storage[(6 * ports)..];
        pattern.Evaluate(direction, response, byTheta, byPhi);
        Span<Complex> theta = byTheta[..ports], phi = byPhi[..ports], v = response[..ports], h = response[ports..];
        Combine(response, weights, signal);
        Combine(byTheta, weights, theta);
        Combine(byPhi, weights, phi);

        // Projecting on what V and H cannot explain is the Schur complement with a pseudo-inverse. It also removes every
        // cross term of τ, whose derivative is the signal itself times the distance from the spectrum's centre.
        double least = 1e-12 * ComplexMath.Dot(response, response).Real;
        Remove(v, least, theta, phi, h);
        Remove(h, least, theta, phi, default);
        double delay = Math.Pow(Math.Tau * effectiveBandwidthHz, 2) * ComplexMath.Dot(signal, signal).Real, cross = ComplexMath.Dot(theta, phi).Real;
        return 2 * new Mat3(new(delay, 0, 0), new(0, ComplexMath.Dot(theta, theta).Real, cross), new(0, cross, ComplexMath.Dot(phi, phi).Real));
    }

    /// <summary>The root of the second central moment of tones of equal power.</summary>
    public static double EffectiveBandwidthHz(IReadOnlyList<double> frequenciesHz)
    {
        double meanHz = frequenciesHz.Average();
        return Math.Sqrt(frequenciesHz.Average(f => (f - meanHz) * (f - meanHz)));
    }

    internal static void Combine(ReadOnlySpan<Complex> both, (Complex V, Complex H) weights, Span<Complex> target)
    {
        for (int port = 0; port < target.Length; port++)
            target[port] = both[port] * weights.V + both[target.Length + port] * weights.H;
    }

    // Each derivative is a V part times cos β plus an H part times sin β, so only the second moments of those two enter.
    private static double[,] Mixed(ArrayPattern pattern, Direction direction, (Complex V, Complex H) weights, double effectiveBandwidthHz, (double VV, double HH, double VH) moments)
    {
        int ports = pattern.PortCount;
        Complex[] response = new Complex[2 * ports], byTheta = new Complex[2 * ports], byPhi = new Complex[2 * ports];
        pattern.Evaluate(direction, response, byTheta, byPhi);
        Complex j = Complex.ImaginaryOne;
        (Complex[] Rows, Complex V, Complex H)[] columns =
            [(response, weights.V, weights.H), (byTheta, weights.V, weights.H), (byPhi, weights.V, weights.H), (response, 1, 0), (response, j, 0), (response, 0, 1), (response, 0, j)];
        double[,] full = new double[Parameters, Parameters];
        for (int k = 0; k < Parameters; k++)
        {
            for (int l = 0; l < Parameters; l++)
            {
                ((Complex[] a, Complex aV, Complex aH), (Complex[] b, Complex bV, Complex bH)) = (columns[k], columns[l]);
                Complex Dot(int first, int second) => ComplexMath.Dot(a.AsSpan(first * ports, ports), b.AsSpan(second * ports, ports));
                Complex product = moments.VV * aV.Conjugate() * bV * Dot(0, 0) + moments.HH * aH.Conjugate() * bH * Dot(1, 1)
                    + moments.VH * (aV.Conjugate() * bH * Dot(0, 1) + aH.Conjugate() * bV * Dot(1, 0));
                full[k, l] = 2 * product.Real * (k == 0 && l == 0 ? Math.Pow(Math.Tau * effectiveBandwidthHz, 2) : k == 0 || l == 0 ? 0 : 1);
            }
        }

        return full;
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
}
