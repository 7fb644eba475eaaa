using System.Numerics;

namespace DMimo.Tests;

internal static class Near
{
    public static void Equal(Complex expected, Complex actual, double tolerance) => Assert.True((expected - actual).Magnitude <= tolerance, $"Expected {expected}, found {actual}.");

    public static void Equal(Vec3 expected, Vec3 actual, double tolerance) => Assert.True((expected - actual).Length <= tolerance, $"Expected {expected}, found {actual}.");

    public static void Equal(Complex[] expected, Complex[] actual, double tolerance) => Assert.All(expected.Zip(actual), pair => Equal(pair.First, pair.Second, tolerance));

    public static void Relative(double expected, double actual, double share) => Assert.Equal(expected, actual, share * Math.Abs(expected));

    /// <summary>Each entry against the root of the product of its two diagonal entries, so that units do not matter.</summary>
    public static void Relative(Mat3 expected, Mat3 actual, double share)
    {
        for (int i = 0; i < 9; i++)
            Assert.Equal(expected[i / 3, i % 3], actual[i / 3, i % 3], share * Math.Sqrt(expected[i / 3, i / 3] * expected[i % 3, i % 3]));
    }
}
