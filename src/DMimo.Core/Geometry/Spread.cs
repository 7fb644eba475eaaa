namespace DMimo.Geometry;

/// <summary>Evenly spread points without a random generator.</summary>
public static class Spread
{
    /// <summary>Point <paramref name="index"/> of a Fibonacci lattice of <paramref name="count"/> directions.</summary>
    public static Direction OnSphere(int index, int count) =>
        new(Math.Acos(1 - (2.0 * index + 1) / count), Math.IEEERemainder(index * Math.PI * (3 - Math.Sqrt(5)), Math.Tau));

    /// <summary>A point of an additive sequence in the unit cube that starts in the middle and never leaves a large gap.</summary>
    public static Vec3 InCube(long index)
    {
        const double Root = 1.2207440846057595; // of x⁴ = x + 1
        return new((0.5 + index / Root) % 1, (0.5 + index / (Root * Root)) % 1, (0.5 + index / (Root * Root * Root)) % 1);
    }
}
