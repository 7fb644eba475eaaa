using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Dsp;
using DMimo.Plugins.Sage;
using MathNet.Numerics.LinearAlgebra;

namespace DMimo.Tests.Dsp;

public class PortableKernelTests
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

    [Theory]
    [InlineData(20, 3)]
    [InlineData(201, 16)]
    [InlineData(256, 21)]
    public void The_mirrored_transform_equals_the_plain_sum(int tones, int ports)
    {
        var random = new Random(tones);
        double[] turns = [.. Enumerable.Range(0, tones).Select(tone => Math.Tau * (tone - (tones - 1) / 2.0) / tones)];
        ComplexMatrix values = new(tones, ports), taps = new(16, ports);
        for (int i = 0; i < tones * ports; i++)
            values[i / ports, i % ports] = random.NextComplexGaussian();

        new MirroredDft(turns, -4, 16).Transform(values, taps);

        Assert.True(MirroredDft.Suits(turns, 16) && !MirroredDft.Suits(turns[1..], 16));
        for (int i = 0; i < 16 * ports; i++)
            Near.Equal(turns.Index().Aggregate(Complex.Zero, (sum, tone) => sum + values[tone.Index, i % ports] * ComplexMath.Phasor(tone.Item * (i / ports - 4))) / tones, taps[i / ports, i % ports], 1e-6);
    }

    [Fact]
    public void Cholesky_refuses_an_indefinite_matrix() => Assert.False(Cholesky.TryFactor([1, 2, 2, 1], 2));
}
