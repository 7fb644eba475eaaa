using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Formats.Patterns.Sphere;

/// <summary>Moves a field in <see cref="SphereOrder"/> onto the even grid over the whole sphere that the EADF needs.</summary>
internal static class Regridding
{
    private const double CoarsestThinnedDeg = 5;
    private const double FinestDeg = 0.25;

    /// <summary>The field's own grid if that is even and whole, and not far finer than the field needs: the EADF's cost grows as its cube.</summary>
    /// <param name="field">The field.</param>
    /// <param name="isRotated">Whether it will be turned.</param>
    /// <param name="addedModes">The angular harmonics that it will gain on the grid.</param>
    public static SphereGrid GridFor(FarField field, bool isRotated, int addedModes)
    {
        var sampler = new SphereSampler(field);
        double neededDeg = Math.Clamp(180 / (4 * TypicalMode(field) + 12), FinestDeg, CoarsestThinnedDeg);
        double finestDeg = Math.Min(sampler.Thetas.UsualStepDeg, sampler.Phis.UsualStepDeg);
        bool isWhole = sampler.Thetas.IsRegular && sampler.Phis.IsRegular && field.ThetasDeg is [0, .., 180];
        if (!isRotated && addedModes == 0 && isWhole && finestDeg > 0.55 * neededDeg)
            return new(field.ThetasDeg.Length, field.PhisDeg.Length, double.DegreesToRadians(field.PhisDeg[0]));
        int steps = Math.Max(2, (int)Math.Ceiling(180 / Math.Max(finestDeg, neededDeg) - 0.01));

        // Even a constant element needs some harmonics beyond those of its position.
        const int LeastElementSteps = 12;
        steps = addedModes > 0 ? Math.Max(steps, LeastElementSteps) + addedModes : steps;
        return new(steps + 1, 2 * steps);
    }

    /// <summary>Samples as <see cref="SampledArray"/> takes them, turned by a rotation from the field's frame to the array's.</summary>
    public static Complex[] Onto(SphereGrid grid, FarField field, Mat3? rotation)
    {
        double firstPhiDeg = double.RadiansToDegrees(grid.FirstPhiRad);
        double[] thetasDeg = FarField.Spread(0, 180, grid.ThetaCount), phisDeg = FarField.Spread(firstPhiDeg, firstPhiDeg + 360, grid.PhiCount + 1)[..^1];
        if (rotation is null && Agree(thetasDeg, field.ThetasDeg) && Agree(phisDeg, field.PhisDeg))
            return field.Values;
        var sampler = new SphereSampler(field);
        var target = field with { ThetasDeg = thetasDeg, PhisDeg = phisDeg, Values = new Complex[thetasDeg.Length * phisDeg.Length * field.Width] };
        for (int i = 0; i < thetasDeg.Length; i++)
        {
            for (int j = 0; j < phisDeg.Length; j++)
            {
                if (rotation is { } turn)
                    EvaluateTurned(sampler, turn, new(double.DegreesToRadians(thetasDeg[i]), double.DegreesToRadians(phisDeg[j])), target.At(i, j));
                else
                    sampler.Evaluate(thetasDeg[i], phisDeg[j], target.At(i, j));
            }
        }

        return target.Values;
    }

    private static bool Agree(double[] a, double[] b) => a.Length == b.Length && a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) < CircleWeights.ToleranceDeg);

    // The field is a vector: its θ and φ components turn into each other.
    private static void EvaluateTurned(SphereSampler sampler, Mat3 rotation, Direction direction, Span<Complex> response)
    {
        (Vec3 radial, Vec3 theta, _) = direction.Frame();
        var source = Direction.Of(rotation.TransposedTimes(radial));
        sampler.Evaluate(double.RadiansToDegrees(source.ThetaRad), double.RadiansToDegrees(source.PhiRad), response);
        (_, Vec3 sourceTheta, Vec3 sourcePhi) = source.Frame();
        double cos = theta.Dot(rotation * sourceTheta), sin = theta.Dot(rotation * sourcePhi);
        for (int v = 0, h = response.Length / 2; h < response.Length; v++, h++)
            (response[v], response[h]) = (cos * response[v] + sin * response[h], cos * response[h] - sin * response[v]);
    }

    // The RMS angular harmonic of the port that varies fastest, from the differences between neighbours.
    private static double TypicalMode(FarField field)
    {
        int ports = field.PortCount;
        double[] energies = new double[ports], changes = new double[ports];
        for (int i = 1; i < field.ThetasDeg.Length; i++)
        {
            for (int j = 1; j < field.PhisDeg.Length; j++)
            {
                double thetaStep = double.DegreesToRadians(field.ThetasDeg[i] - field.ThetasDeg[i - 1]), phiStep = double.DegreesToRadians(field.PhisDeg[j] - field.PhisDeg[j - 1]);
                ReadOnlySpan<Complex> here = field.At(i, j), above = field.At(i - 1, j), beside = field.At(i, j - 1);
                for (int k = 0; k < here.Length; k++)
                {
                    energies[k % ports] += here[k].Power();
                    changes[k % ports] += (here[k] - above[k]).Power() / (thetaStep * thetaStep) + (here[k] - beside[k]).Power() / (phiStep * phiStep);
                }
            }
        }

        return Math.Sqrt(changes.Zip(energies, (change, energy) => change / energy).Where(double.IsFinite).DefaultIfEmpty().Max());
    }
}
