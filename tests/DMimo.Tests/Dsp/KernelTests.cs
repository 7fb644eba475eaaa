using System.Numerics;
using System.Runtime.Intrinsics;
using DMimo.Dsp;
using MathNet.Numerics.IntegralTransforms;

namespace DMimo.Tests.Dsp;

// A width that the processor lacks runs in software, so all three are tested on any machine.
public sealed class Kernel128Tests() : KernelTests(new Width<Simd128, Vector128<float>>());

public sealed class Kernel256Tests() : KernelTests(new Width<Simd256, Vector256<float>>());

public sealed class Kernel512Tests() : KernelTests(new Width<Simd512, Vector512<float>>());

public abstract class KernelTests
{
    private readonly IWidth _kernels;
    private readonly Random _random = new(1);

    private protected KernelTests(IWidth kernels) => _kernels = kernels;

    private protected interface IWidth
    {
        void Multiply(ComplexMatrix left, ComplexMatrix right, ComplexMatrix target, Product form);

        void AddRealProduct(float[] weights, ComplexMatrix right, ComplexMatrix target);

        Complex Dot(ComplexMatrix a, int rowA, ComplexMatrix b, int rowB);

        float Energy(ComplexMatrix values);

        void ColumnPowers(ComplexMatrix values, float[] powers);

        void MultiplyElements(ComplexMatrix values, ComplexMatrix factors, ComplexMatrix target);

        void ScaleRows(ComplexMatrix values, ComplexMatrix factors, ComplexMatrix target, int[] sourceRows);

        void CombinePairs(ComplexMatrix pairs, Complex first, Complex second, ComplexMatrix target);

        void Blend(float[] table, int[] offsets, float[] weights, float[] target);

        void Transform(BatchFft fft, ComplexMatrix samples);
    }

    [Fact]
    public void Every_form_of_the_product_equals_the_double_one()
    {
        for (int trial = 0; trial < 240; trial++)
        {
            var form = (Product)(trial % 4) | new[] { Product.Plain, Product.Add, Product.Subtract }[trial % 3] | (Product)(16 * (trial / 12 % 4));
            (int rows, int inner, int columns) = (_random.Next(1, 11), _random.Next(1, 20), _random.Next(1, 40));
            bool transposed = form.HasFlag(Product.Transposed);
            ComplexMatrix left = transposed ? Noise(inner, rows) : Noise(rows, inner), right = Noise(inner, columns), before = Noise(rows, columns), target = new(rows, columns);
            before.CopyTo(target);

            _kernels.Multiply(left, right, target, form);

            AssertEach(target, (row, column) =>
            {
                Complex Read(Complex value, Product real) => form.HasFlag(real) ? value.Real : value;
                Complex Left(int k) => Read(transposed ? left[k, row] : left[row, k], Product.RealLeft);
                Complex sum = Sum(inner, k => (form.HasFlag(Product.Conjugated) ? Complex.Conjugate(Left(k)) : Left(k)) * Read(right[k, column], Product.RealRight));
                return form.HasFlag(Product.Add) ? before[row, column] + sum : form.HasFlag(Product.Subtract) ? before[row, column] - sum : sum;
            });
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(37)]
    public void Sums_equal_the_double_ones(int columns)
    {
        ComplexMatrix a = Noise(5, columns), b = Noise(3, columns);
        float[] powers = new float[ComplexView.Pad(columns)];
        double Power(int column) => Sum(5, row => a[row, column] * Complex.Conjugate(a[row, column])).Real;

        _kernels.ColumnPowers(a, powers);

        Near.Equal(Sum(columns, k => Complex.Conjugate(a[4, k]) * b[1, k]), _kernels.Dot(a, 4, b, 1), 1e-4);
        Near.Relative(Enumerable.Range(0, columns).Sum(Power), _kernels.Energy(a), 1e-5);
        Assert.All(Enumerable.Range(0, columns), column => Near.Relative(Power(column), powers[column], 1e-5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(37)]
    public void Elementwise_products_equal_the_double_ones(int columns)
    {
        ComplexMatrix values = Noise(3, columns), factors = Noise(3, columns), oneRow = Noise(1, columns), scales = Noise(1, 3), target = new(3, columns);
        int[] sources = [2, 0, 2];

        _kernels.MultiplyElements(values, factors, target);
        AssertEach(target, (row, column) => values[row, column] * factors[row, column]);
        _kernels.MultiplyElements(values, oneRow, target);
        AssertEach(target, (row, column) => values[row, column] * oneRow[0, column]);
        _kernels.ScaleRows(values, scales, target, sources);
        AssertEach(target, (row, column) => values[sources[row], column] * scales[0, row]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void Combined_pairs_equal_the_double_ones(int columns)
    {
        ComplexMatrix pairs = Noise(6, columns), target = Noise(3, columns);
        Complex first = _random.NextComplexGaussian(), second = _random.NextComplexGaussian();

        _kernels.CombinePairs(pairs, first, second, target);

        AssertEach(target, (row, column) => first * pairs[2 * row, column] + second * pairs[2 * row + 1, column]);
    }

    [Fact]
    public void A_real_product_equals_the_double_one()
    {
        float[] weights = [.. Enumerable.Range(0, 5 * 8).Select(_ => _random.NextSingle())];
        ComplexMatrix right = Noise(5, 19), before = Noise(8, 19), target = new(8, 19);
        before.CopyTo(target);

        _kernels.AddRealProduct(weights, right, target);

        AssertEach(target, (row, column) => before[row, column] + Sum(5, k => weights[8 * k + row] * right[k, column]));
    }

    [Fact]
    public void A_blend_equals_the_double_one()
    {
        float[] table = [.. Enumerable.Range(0, 300).Select(_ => _random.NextSingle())], weights = [0.5f, -1, 2, 0.25f], target = new float[80];
        int[] offsets = [0, 7, 220, 101];

        _kernels.Blend(table, offsets, weights, target);

        Assert.All(Enumerable.Range(0, target.Length), i => Assert.Equal(offsets.Zip(weights, (offset, weight) => (double)weight * table[offset + i]).Sum(), target[i], 1e-5));
    }

    [Fact]
    public void Shapes_that_disagree_are_refused_before_memory_is_touched()
    {
        Assert.Throws<ArgumentException>(() => _kernels.Multiply(Noise(2, 3), Noise(4, 5), Noise(2, 5), Product.Plain));
        Assert.Throws<ArgumentException>(() => _kernels.Blend(new float[20], [0, 5], [1, 1], new float[16]));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    [InlineData(4, 2)]
    [InlineData(16, 9)]
    [InlineData(97, 2)]
    [InlineData(360, 17)]
    [InlineData(512, 4)]
    [InlineData(1024, 16)]
    public void The_transform_equals_that_of_MathNet(int length, int ports)
    {
        ComplexMatrix samples = Noise(length, ports);
        Complex[][] expected = [.. Enumerable.Range(0, ports).Select(port => Enumerable.Range(0, length).Select(n => samples[n, port]).ToArray())];
        Array.ForEach(expected, column => Fourier.Forward(column, FourierOptions.Matlab));
        var fft = new BatchFft(length);

        _kernels.Transform(fft, samples);

        for (int i = 0; i < length * ports; i++)
            Near.Equal(expected[i % ports][i / ports], samples[fft.RowOfBin(i / ports), i % ports], 1e-5 * Math.Sqrt(length));
    }

    private static Complex Sum(int count, Func<int, Complex> term) => Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, k) => sum + term(k));

    private static void AssertEach(ComplexMatrix actual, Func<int, int, Complex> expected)
    {
        for (int i = 0; i < actual.Rows * actual.Columns; i++)
            Near.Equal(expected(i / actual.Columns, i % actual.Columns), actual[i / actual.Columns, i % actual.Columns], 1e-4);
    }

    private ComplexMatrix Noise(int rows, int columns)
    {
        var matrix = new ComplexMatrix(rows, columns);
        for (int i = 0; i < rows * columns; i++)
            matrix[i / columns, i % columns] = _random.NextComplexGaussian();
        return matrix;
    }

    private protected sealed class Width<TSimd, TVector> : IWidth
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        public void Multiply(ComplexMatrix left, ComplexMatrix right, ComplexMatrix target, Product form) => VectorKernels<TSimd, TVector>.Multiply(left, right, target, form);

        public void AddRealProduct(float[] weights, ComplexMatrix right, ComplexMatrix target) => VectorKernels<TSimd, TVector>.AddRealProduct(weights, right, target);

        public Complex Dot(ComplexMatrix a, int rowA, ComplexMatrix b, int rowB) => VectorKernels<TSimd, TVector>.Dot(a, rowA, b, rowB);

        public float Energy(ComplexMatrix values) => VectorKernels<TSimd, TVector>.Energy(values.Floats);

        public void ColumnPowers(ComplexMatrix values, float[] powers) => VectorKernels<TSimd, TVector>.ColumnPowers(values, powers);

        public void MultiplyElements(ComplexMatrix values, ComplexMatrix factors, ComplexMatrix target) => VectorKernels<TSimd, TVector>.MultiplyElements(values, factors, target);

        public void ScaleRows(ComplexMatrix values, ComplexMatrix factors, ComplexMatrix target, int[] sourceRows) => VectorKernels<TSimd, TVector>.ScaleRows(values, factors, target, sourceRows);

        public void CombinePairs(ComplexMatrix pairs, Complex first, Complex second, ComplexMatrix target) => VectorKernels<TSimd, TVector>.CombinePairs(pairs, first, second, target);

        public void Blend(float[] table, int[] offsets, float[] weights, float[] target) => VectorKernels<TSimd, TVector>.Blend(table, offsets, weights, target);

        public void Transform(BatchFft fft, ComplexMatrix samples) => fft.Transform<TSimd, TVector>(samples);
    }
}
