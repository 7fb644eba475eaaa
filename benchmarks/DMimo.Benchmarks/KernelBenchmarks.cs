using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using DMimo.Dsp;
using DMimo.Plugins.Sage;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace DMimo.Benchmarks;

/// <summary>The hot kernels at the sizes of one 16-port snapshot. Each name has the work in floating-point operations.</summary>
public class KernelBenchmarks
{
    private const int Ports = 16;

    private readonly ComplexMatrix _analysis = Noise(36, 813), _tones = Noise(813, Ports), _taps = new(36, Ports);
    private readonly ComplexMatrix _grid = Noise(68, 32), _whitening = Noise(32, 32), _whitened = new(68, 32);
    private readonly ComplexMatrix _samples = new(1024, Ports);
    private readonly Matrix<Complex32> _libraryAnalysis = Matrix<Complex32>.Build.Random(36, 813, 1), _libraryTones = Matrix<Complex32>.Build.Random(813, Ports, 2), _libraryTaps = Matrix<Complex32>.Build.Dense(36, Ports);
    private readonly MirroredDft _mirrored = new([.. Enumerable.Range(-406, 813).Select(tone => Math.Tau * tone / 813)], 0, 32);
    private readonly BatchFft _fft = new(1024);
    private readonly FastFourierTransform _flat = new(1024);
    private readonly Complex[] _doubles = new Complex[1024];
    private readonly Complex32[] _singles = new Complex32[1024];
    private readonly byte[] _bytes = new byte[4 * 1024 * Ports];

    [Benchmark(Description = "Peak: independent multiply-adds (3.84 M)")]
    public float Peak() => Vector512.IsHardwareAccelerated ? MultiplyAdds<Simd512, Vector512<float>>()
        : Vector256.IsHardwareAccelerated ? MultiplyAdds<Simd256, Vector256<float>>() : MultiplyAdds<Simd128, Vector128<float>>();

    [Benchmark(Description = "Tones to taps, mirrored, 32 x 813 x 16 (0.94 M)")]
    public void TonesToTapsMirrored() => _mirrored.Transform(_tones, _taps.Slice(0, 32));

    [Benchmark(Description = "Complex product, 36 x 813 x 16 (3.75 M)")]
    public void Product() => Kernels.Multiply(_analysis, _tones, _taps);

    [Benchmark(Description = "The same in MathNet")]
    public void ProductInMathNet() => _libraryAnalysis.Multiply(_libraryTones, _libraryTaps);

    [Benchmark(Description = "Whitening, 68 x 32 x 32 (0.557 M)")]
    public void Whitening() => Kernels.Multiply(_grid, _whitening, _whitened);

    [Benchmark(Description = "16 FFTs of 1024 (0.819 M)")]
    public void Fft() => _fft.Transform(_samples);

    [Benchmark(Description = "The same in FftFlat")]
    public void FftInFftFlat()
    {
        for (int port = 0; port < Ports; port++)
            _flat.Forward(_doubles);
    }

    [Benchmark(Description = "The same in MathNet, single precision")]
    public void FftInMathNet()
    {
        for (int port = 0; port < Ports; port++)
            Fourier.Forward(_singles, FourierOptions.NoScaling);
    }

    [Benchmark(Description = "Unpacking 16 x 1024 samples")]
    public void Unpack() => SampleKernels.Deinterleave(_bytes, _samples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float MultiplyAdds<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector x = TSimd.Broadcast(_bytes[0]), a = TSimd.Broadcast(1), b = TSimd.Broadcast(2), c = TSimd.Broadcast(3), d = TSimd.Broadcast(4), e = TSimd.Broadcast(5);
        TVector f = TSimd.Broadcast(6), g = TSimd.Broadcast(7), h = TSimd.Broadcast(8), i = TSimd.Broadcast(9), j = TSimd.Broadcast(10);
        for (int round = 0; round < 192_000 / TSimd.Count; round++)
        {
            (a, b, c, d, e) = (TSimd.MultiplyAdd(x, x, a), TSimd.MultiplyAdd(x, x, b), TSimd.MultiplyAdd(x, x, c), TSimd.MultiplyAdd(x, x, d), TSimd.MultiplyAdd(x, x, e));
            (f, g, h, i, j) = (TSimd.MultiplyAdd(x, x, f), TSimd.MultiplyAdd(x, x, g), TSimd.MultiplyAdd(x, x, h), TSimd.MultiplyAdd(x, x, i), TSimd.MultiplyAdd(x, x, j));
        }

        return TSimd.Sum(TSimd.MultiplyAdd(TSimd.MultiplyAdd(a, b, c), TSimd.MultiplyAdd(d, e, f), TSimd.MultiplyAdd(g, h, TSimd.Add(i, j))));
    }

    private static ComplexMatrix Noise(int rows, int columns)
    {
        (var matrix, var random) = (new ComplexMatrix(rows, columns), new Random(rows));
        for (int i = 0; i < rows * columns; i++)
            matrix[i / columns, i % columns] = random.NextComplexGaussian();
        return matrix;
    }
}
