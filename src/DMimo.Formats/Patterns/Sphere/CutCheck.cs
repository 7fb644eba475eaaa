using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Formats.Patterns.Sphere;

/// <summary>Refuses a pattern that is only a few cuts. Interpolating between them would give wrong directions in silence.</summary>
internal static class CutCheck
{
    private const string Cure = "A single cut, or a few, is not enough; export the pattern over a sphere or a part of one, "
        + "in steps of about 10° in both angles.";

    // Cuts that go all around are 30° apart or more. Of others, four vertical or five horizontal ones are few.
    private const int MostEvenNodes = 12;
    private const int MostAzimuths = 8;
    private const int MostPolarAngles = 5;

    // A grid as coarse as this along its finer angle is a model of a plain element, not a set of cuts.
    private const double CoarsestCutStepDeg = 45;

    // Cuts this close describe the band between them.
    private const double WidestBandStepDeg = 20;

    // What the cuts cannot resolve may be 27 dB below the field, which moves a direction by less than about a degree.
    private const double MostUnresolvedShare = 2e-3;

    /// <param name="field">A field in <see cref="SphereOrder"/>.</param>
    /// <param name="isPartialSphere">Whether the user said that only a part of the sphere is meant.</param>
    public static void Apply(FarField field, bool isPartialSphere)
    {
        var sampler = new SphereSampler(field);
        bool isVertical = sampler.Phis.Count <= sampler.Thetas.Count;
        (CircleWeights across, CircleWeights along) = isVertical ? (sampler.Phis, sampler.Thetas) : (sampler.Thetas, sampler.Phis);
        double[] cutsDeg = isVertical ? field.PhisDeg : field.ThetasDeg;
        bool areFew = across.IsRegular
            ? across.Count <= MostEvenNodes
            : cutsDeg.Length <= (isVertical ? MostAzimuths : MostPolarAngles);
        if (!areFew || along.Count < 2 * across.Count || along.UsualStepDeg >= CoarsestCutStepDeg)
            return;

        // One cut cannot show how the field changes across it.
        bool isSingle = across.Count == 2;
        bool isBand = !isSingle && across.HasGap && across.UsualStepDeg < WidestBandStepDeg;
        bool AreEnough() => AreAlike(field, isVertical) || (across.IsRegular && Resolve(field, sampler, isVertical));
        if (isBand ? isPartialSphere : !isSingle && AreEnough())
            return;
        string angles = string.Join(", ", cutsDeg.Select(degrees => FormattableString.Invariant($"{degrees:G6}°")));
        throw new InputException(
            field.Path,
            $"the pattern holds only {(isSingle ? "a single cut" : "a few cuts")}, at {(isVertical ? "φ" : "θ")} = {angles}",
            isBand ? $"{Cure} If no path comes from outside this band, add partial_sphere: true to the array." : Cure);
    }

    /// <summary>Refuses samples that fill no grid because they lie on a few horizontal and vertical cuts.</summary>
    public static void RefuseCrossing(IReadOnlyList<PatternSample> samples, string path)
    {
        (double Theta, double Phi)[] directions =
            [.. samples.Select(sample => (SphereOrder.Rounded(sample.ThetaDeg), SphereOrder.Azimuth(sample.PhiDeg))).Distinct()];
        static HashSet<double> Cuts(IEnumerable<double> anglesDeg) =>
            [.. anglesDeg.CountBy(angle => angle).Where(angle => angle.Value > MostAzimuths).Select(angle => angle.Key)];
        HashSet<double> thetas = Cuts(directions.Select(at => at.Theta)), phis = Cuts(directions.Select(at => at.Phi));
        if (thetas.Count is > 0 and <= MostPolarAngles && phis.Count is > 0 and <= MostAzimuths
            && directions.All(at => thetas.Contains(at.Theta) || phis.Contains(at.Phi)))
        {
            string problem = $"the pattern holds only a few cuts, {thetas.Count} horizontal and {phis.Count} vertical";
            throw new InputException(path, problem, Cure);
        }
    }

    // As those of a vertical dipole are.
    private static bool AreAlike(FarField field, bool isVertical)
    {
        (double change, double energy) = (0, 0);
        for (int at = 0; at < field.ThetasDeg.Length * field.PhisDeg.Length; at++)
        {
            (int i, int j) = Math.DivRem(at, field.PhisDeg.Length);
            ReadOnlySpan<Complex> here = field.At(i, j), first = isVertical ? field.At(i, 0) : field.At(0, j);
            for (int k = 0; k < here.Length; k++)
                (change, energy) = (change + (here[k] - first[k]).Power(), energy + here[k].Power());
        }

        return !(change > MostUnresolvedShare * energy);
    }

    // Even cuts resolve a field if next to nothing is left in the highest harmonic that they can show.
    private static bool Resolve(FarField field, SphereSampler sampler, bool isVertical)
    {
        int count = (isVertical ? sampler.Phis : sampler.Thetas).Count;
        double firstDeg = (isVertical ? field.PhisDeg : field.ThetasDeg)[0], highest = 0, energy = 0;
        var values = new Complex[field.Width];
        foreach (double alongDeg in isVertical ? field.ThetasDeg : field.PhisDeg)
        {
            Complex[] rising = new Complex[field.Width], falling = new Complex[field.Width];
            for (int node = 0; node < count; node++)
            {
                double acrossDeg = firstDeg + 360.0 * node / count;
                sampler.Evaluate(isVertical ? alongDeg : acrossDeg, isVertical ? acrossDeg : alongDeg, values);
                Complex turn = ComplexMath.Phasor(Math.Tau * (count / 2) * node / count);
                ComplexMath.AddScaled(rising, turn, values);
                ComplexMath.AddScaled(falling, turn.Conjugate(), values);
                energy += ComplexMath.Dot(values, values).Real;
            }

            highest += Math.Max(ComplexMath.Dot(rising, rising).Real, ComplexMath.Dot(falling, falling).Real) / count;
        }

        return !(highest > MostUnresolvedShare * energy);
    }
}
