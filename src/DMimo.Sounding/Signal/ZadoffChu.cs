using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

internal static class ZadoffChu
{
    /// <summary>exp(−jπ·root·n·(n + N mod 2)/N).</summary>
    public static Complex At(int n, int length, int root) =>
        ComplexMath.Phasor(-Math.PI * ((long)n * (n + length % 2) % (2L * length) * root % (2L * length)) / length);
}
