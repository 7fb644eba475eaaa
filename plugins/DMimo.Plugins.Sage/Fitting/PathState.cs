using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>The parameters of one path. Its delay counts in taps from the window's start.</summary>
internal readonly record struct PathParameters(double Delay, Direction Direction, double DopplerHz, Complex V, Complex H);

/// <summary>One path during a fit. Its signal is Σ over frequency terms of a whitened shape in delay times a vector of ports.</summary>
internal sealed class PathState(int terms, int taps, int ports)
{
    /// <summary>How many rows of <see cref="Ports"/> follow the terms: the slopes by θ, φ and Doppler, and the V and H responses.</summary>
    public const int SlopeRows = 5;

    public PathParameters Parameters { get; set; }

    /// <summary>The shape of each term, then the first one's slope by delay.</summary>
    public ComplexMatrix Shapes { get; } = new(terms + 1, taps);

    public ComplexMatrix Ports { get; } = new(terms + SlopeRows, ports);

    /// <summary>The covariance of (delay, θ, φ, Doppler), by rows.</summary>
    public double[] Covariance { get; } = new double[16];

    /// <summary>The part of <see cref="Snr"/> that its neighbours could not explain by moving a little.</summary>
    public double OwnGain { get; set; }

    /// <summary>The energy against noise and diffuse multipath.</summary>
    public double Snr => (double)Kernels.Dot(Shapes, 0, Shapes, 0).Real * Kernels.Dot(Ports, 0, Ports, 0).Real;

    public void AddTo(in ComplexView taps) => Kernels.Multiply(Shapes.Slice(0, terms), Ports.Slice(0, terms), taps, Product.Transposed | Product.Add);

    public void SubtractFrom(in ComplexView taps) => Kernels.Multiply(Shapes.Slice(0, terms), Ports.Slice(0, terms), taps, Product.Transposed | Product.Subtract);
}
