using MathNet.Numerics;

namespace DMimo.Plugins.Tracking;

/// <summary>The likelihood of a range's residual under the error classes.</summary>
internal static class RangeError
{
    // Beyond six deviations a Gaussian adds nothing beside the wild class.
    private const double GateSquared = 36;

    // Below this, Φ(t) loses its digits and a continued fraction is exact enough.
    private const double FarTail = -5;

    /// <summary>The correction along the range alone, as (Z, g, G).</summary>
    /// <param name="residualM">The range less its prediction.</param>
    /// <param name="statedM2">The range's stated variance.</param>
    /// <param name="predictedM2">The prediction's variance.</param>
    /// <param name="spanM">The length over which clutter is spread.</param>
    /// <param name="distanceM">The length of the link.</param>
    /// <param name="shares">The classes' chances: given before the measurement, and returned after it.</param>
    public static (double Ratio, double Gradient, double Curvature) Weigh(
        double residualM, double statedM2, double predictedM2, double spanM, double distanceM, ref ErrorShares shares)
    {
        double total = shares[ErrorShares.Wild];
        double gradientSum = 0;
        double curvatureSum = 0;
        for (int i = 0; i < ErrorShares.Wild; i++)
        {
            if (shares[i] == 0)
                continue;
            double scale = ErrorShares.Scales[i];
            (double density, double gradient, double curvature) = i < ErrorShares.FirstLate
                ? Gaussian(residualM, scale * scale * statedM2 + predictedM2)
                : Late(residualM, statedM2 + predictedM2, scale * distanceM);
            shares[i] *= density * spanM;
            total += shares[i];
            gradientSum += shares[i] * gradient;
            curvatureSum += shares[i] * (curvature - gradient * gradient);
        }

        for (int i = 0; i < ErrorShares.Count; i++)
            shares[i] /= total;
        double meanGradient = gradientSum / total;
        return (total, meanGradient, curvatureSum / total + meanGradient * meanGradient);
    }

    private static (double Density, double Gradient, double Curvature) Gaussian(double residual, double variance)
    {
        double square = residual * residual / variance;
        return square > GateSquared
            ? default
            : (Math.Exp(-square / 2) / Math.Sqrt(Math.Tau * variance), residual / variance, 1 / variance);
    }

    // A Gaussian of variance S plus an exponential of mean m: f(ν) = exp(S/2m² − ν/m)·Φ(t)/m, with t = ν/√S − √S/m.
    private static (double Density, double Gradient, double Curvature) Late(double residual, double variance, double mean)
    {
        double deviation = Math.Sqrt(variance);
        double z = residual / deviation;
        if (z < 0 && z * z > GateSquared)
            return default;

        // The hazard φ(t)/Φ(t), and its sum with t, which nearly cancels in the far tail.
        double t = z - deviation / mean;
        double density;
        double hazard;
        double sum;
        if (t < FarTail)
        {
            sum = 1 / (-t + 2 / (-t + 3 / (-t + 4 / (-t + 5 / -t))));
            hazard = sum - t;
            density = Math.Exp(-z * z / 2) / (Math.Sqrt(Math.Tau) * hazard * mean);
        }
        else
        {
            double below = SpecialFunctions.Erfc(-t / Math.Sqrt(2)) / 2;
            hazard = Math.Exp(-t * t / 2) / (Math.Sqrt(Math.Tau) * below);
            sum = t + hazard;
            density = Math.Exp((variance / (2 * mean) - residual) / mean) * below / mean;
        }

        return (density, 1 / mean - hazard / deviation, hazard * sum / variance);
    }
}
