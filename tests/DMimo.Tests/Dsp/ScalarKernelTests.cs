using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Dsp;
using MathNet.Numerics.LinearAlgebra;

namespace DMimo.Tests.Dsp;

public class ScalarKernelTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(16, 64)]
    [InlineData(19, 33)]
    public void Samples_keep_their_sign_port_and_place(int ports, int length)
    {
        var random = new Random(ports);
        short[] raw = [short.MinValue, short.MaxValue, .. Enumerable.Range(2, 2 * ports * length - 2).Select(_ => (short)random.Next())];
        var samples = new ComplexMatrix(length, ports);

        SampleKernels.Deinterleave(MemoryMarshal.AsBytes(raw.AsSpan()), samples);

        Assert.All(Enumerable.Range(0, ports * length), i => Assert.Equal(new Complex(raw[2 * i], raw[2 * i + 1]), samples[i % length, i / length]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(40)]
    public void Cholesky_solves_as_MathNet_does(int size)
    {
        var random = new Random(size);
        Matrix<double> root = Matrix<double>.Build.Dense(size + 3, size, (_, _) => random.NextGaussian()), matrix = root.TransposeThisAndMultiply(root);
        double[] factor = matrix.ToRowMajorArray(), b = [.. Enumerable.Range(0, size).Select(_ => random.NextGaussian())];
        double[] expected = [.. matrix.Solve(CreateVector.DenseOfArray(b))];

        Assert.True(Cholesky.TryFactor(factor, size));
        Cholesky.Solve(factor, b);

        Assert.Equal(expected, b, (x, y) => Math.Abs(x - y) < 1e-8);
    }

    [Fact]
    public void Cholesky_refuses_an_indefinite_matrix() => Assert.False(Cholesky.TryFactor([1, 2, 2, 1], 2));
}
